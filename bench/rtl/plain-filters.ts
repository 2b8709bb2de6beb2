// The baseline of the area benchmark: each filter written directly in Verilog, for the fewest cells, with the ports,
// the period, the reset and the bits of the generated module. Both keep their samples in RAM, and have no output
// register: the accumulator is the output, and everything waits while it is not taken.

const word = (raw: bigint): string => `16'h${BigInt.asUintN(16, raw).toString(16)}`;

/** The fewest bits that hold every coefficient, so that the multiplier is no larger than it must be. */
function widthFor(coefficients: readonly bigint[]): number {
  let width = 1;
  while (coefficients.some((raw) => BigInt.asIntN(width, raw) !== raw)) width++;
  return width;
}

/** `control` steps while `go` is high. It loads `sample`, `coefficient` and `blank`, and drives the other wires. */
function filter(name: string, coefficients: readonly bigint[], control: string): string {
  return `module ${name} (
  input clk, rst, in_valid, out_ready,
  input signed [15:0] x,
  output in_ready,
  output reg out_valid,
  output reg signed [15:0] y
);
  reg at_end, blank;
  reg [15:0] sample;
  reg signed [15:0] a;
  reg signed [${widthFor(coefficients) - 1}:0] coefficient, b;
  reg signed [31:0] product;
  reg [2:0] firsts, lasts;
  wire first, last;
  wire go = !out_valid || out_ready;
  wire ready = at_end && !out_valid;
  wire accept = in_valid && ready;
  assign in_ready = ready && !rst;
  always @(posedge clk) begin
    if (go) begin
      a <= blank ? 16'd0 : sample;
      b <= coefficient;
      product <= a * b;
      y <= firsts[2] ? product[29:14] : y + product[29:14];
      firsts <= {firsts[1:0], first};
      {out_valid, lasts} <= {lasts, last};
    end
    if (rst) {out_valid, lasts} <= 0;
  end
${control}
endmodule
`;
}

/** It goes through the 64 samples from the oldest to the newest. */
export function plainFir(name: string, coefficients: readonly bigint[]): string {
  const words = coefficients.toReversed().map((raw, tap) => `rom[${tap}] = ${word(raw)};`);
  const control = `
  (* no_rw_check *) reg [15:0] line [0:63];
  reg [15:0] rom [0:63];
  initial begin ${words.join(' ')} end
  reg [5:0] tap, count;
  reg full, starting, ending;
  wire [6:0] place = count + tap, more = count + 1;
  assign first = starting, last = ending;
  always @(posedge clk) begin
    if (accept) begin
      line[count] <= x;
      count <= more[5:0];
      full <= full || more[6];
    end
    if (go) begin
      sample <= line[place[5:0]];
      coefficient <= rom[tap];
      blank <= !full && !place[6];
      tap <= at_end ? 6'd0 : tap + 6'd1;
      starting <= accept;
      ending <= tap == 62;
      at_end <= at_end ? !accept : tap == 62;
    end
    if (rst) {at_end, ending, full, count, tap} <= 15'h4000;
  end`;
  return filter(name, coefficients, control);
}

/** `coefficients` holds a2, a1, b2, b1 and b0 of each of four sections, which is the order of their products. */
export function plainCascade(name: string, coefficients: readonly bigint[]): string {
  const steps = [0, 1, 2, 3].flatMap((section) =>
    [0, 1, 2, 3, 4].map(
      (step) => `{2'd${section}, 3'd${step}}: coefficient <= ${word(coefficients[5 * section + step])};`,
    ),
  );
  const control = `
  // Row k holds the last four outputs of section k, and row 7 the inputs. A sample ends after the next has begun, so
  // the writes count for themselves.
  (* no_rw_check *) reg [15:0] history [0:31];
  reg [2:0] step;
  reg [1:0] section, count;
  reg [3:0] stored, stores;
  reg [1:0] age;
  reg ending;
  wire store = stores[3];
  wire [1:0] back = step[2] ? 2'd0 : step[0] ? 2'd1 : 2'd2;
  wire [2:0] row = section - {2'd0, step[2] || step[1]};
  wire [1:0] place = count - back, more = count + 2'd1;
  assign first = step == 0, last = ending;
  always @(posedge clk) begin
    if (accept || store) history[store ? {1'b0, stored[1:0], stored[3:2]} : {3'd7, more}] <= store ? y : x;
    if (accept) count <= more;
    if (go) begin
      sample <= history[{row, place}];
      case ({section, step})
        ${steps.join('\n        ')}
        default: coefficient <= 'bx;
      endcase
      blank <= back[1] && !age[1] || back[0] && !age[0];
      step <= step[2] || at_end ? 3'd0 : step + 3'd1;
      section <= section + step[2];
      stores <= {stores[2:0], step[2]};
      stored <= stored + store;
      if (ending) age <= {age[0], 1'b1};
      ending <= section == 3 && step == 3;
      at_end <= at_end ? !accept : section == 3 && step == 3;
    end
    if (rst) {at_end, count, ending, age, section, step, stores, stored} <= {3'b111, 16'd0};
  end`;
  return filter(name, coefficients, control);
}
