/**
 * How every bench ends: the verdict that closes its `initial` block, and the task that loads its vectors.
 * `count` is the parameter whose value follows PASS, and `noun` what it counts.
 */
export function benchEnding(moduleName: string, count: string, noun: string, vectors: readonly string[]): string {
  return `    if (errors == 0) $display("PASS ${moduleName}: %0d ${noun}", ${count});
\`ifdef __ICARUS__
    if (FINISH && errors > 0) $fatal(1);
\`endif
    if (FINISH) $finish;
  end

  task load;
    begin
      ${vectors.join('\n      ')}
    end
  endtask
endmodule
`;
}
