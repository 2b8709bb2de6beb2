import { expect, test } from 'vitest';
import {
  add,
  constant,
  less,
  Module,
  multiply,
  not,
  printVerilog,
  shiftRight,
  slice,
} from '../../synthesis/rtl/netlist/index.ts';
import { commentLine } from '../../synthesis/rtl/netlist/names.ts';
import { checkStructure, lint, runIcarus } from '../support/icarus.ts';

const fileOf = (module) => ({ name: `${module.name}.v`, text: printVerilog(module).text });

test('every operator keeps its own width and sign, whatever surrounds it', () => {
  const module = new Module('exact');
  const [a, b] = [module.input('a', 4, { signed: true }), module.input('b', 4, { signed: true })];
  const results = {
    wrapped: multiply(add(a, b), not(b)),
    signed_product: add(multiply(a, b, true), constant(8, 1)),
    shifted: add(shiftRight(a, slice(b, 0, 2), true), constant(4, 1)),
    below: less(a, b),
    signed_below: less(a, b, true),
  };
  for (const [name, value] of Object.entries(results)) module.output(name, value);
  const shown = Object.keys(results).map((name) => `dut.${name}`);
  const text = `module bench; exact dut (.a(4'd12), .b(4'd6)); initial #1 $display("%0d %0d %0d %0d %0d", ${shown}); endmodule`;
  // 12 is -4 with a sign: (18 mod 16) × 9, -24 + 1, -1 + 1, 12 < 6, -4 < 6.
  expect(runIcarus([fileOf(module), { name: 'bench.v', text }])).toBe('18 233 0 0 1\n');
  expect(lint([fileOf(module)])).toBe('');
});

test('a wrong width or a missing driver is refused', () => {
  const module = new Module('faulty');
  expect(() => add(module.input('a', 4), constant(5, 1))).toThrow('5 bits where 4');
  module.output('y', module.register('forgotten', 4));
  expect(() => printVerilog(module)).toThrow('forgotten has 0 drivers');
});

test('dead logic is left out, and equal modules are printed once', () => {
  const stage = () => {
    const inner = new Module('stage');
    inner.output('q', inner.delayed('kept', inner.input('d', 2)));
    return inner;
  };
  const module = new Module('top');
  const d = module.input('d', 2);
  module.delayed('dead', d);
  module.output('q', module.instance('second', stage(), { d: module.instance('first', stage(), { d }).q }).q);
  const { text } = printVerilog(module);
  expect(text.match(/^module \w+/gm)).toEqual(['module top', 'module top__stage']);
  expect(text).not.toContain('dead');
});

test('no comment can be taken for a directive', () => {
  expect(commentLine('synthesis translate_off `x /* é\\')).toBe(`// "synthesis translate off 'x / * _u00E9'"`);
});

test('the checks of lint, latches and loops can fail', () => {
  const file = (body) => [{ name: 'bad.v', text: `module bad (input a, b, output reg y); ${body} endmodule\n` }];
  expect(() => lint(file('always @* y = a;'))).toThrow('UNUSED');
  expect(() => checkStructure(file('always @* if (a) y = b;'))).toThrow('latch');
  expect(() => checkStructure(file('always @* y = a ^ (y & b);'))).toThrow('problems');
});
