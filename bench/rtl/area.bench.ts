import { readFileSync } from 'node:fs';
import { nodeAt, operandsOf, operatorAt } from '../../synthesis/graph/dataflow.ts';
import type { Design } from '../../synthesis/graph/design.ts';
import { type GeneratedFile, generateVerilog } from '../../synthesis/rtl/generate-verilog.ts';
import { scheduledKernels } from '../../test/rtl/scheduled-kernels.ts';
import { hardwareFaults } from '../../test/support/icarus.ts';
import { type BenchSet, printTable } from '../table.ts';
import { countMultipliers, implement } from './ice40.ts';
import { plainCascade, plainFir } from './plain-filters.ts';

const PLAIN: Record<string, typeof plainFir> = { fir64: plainFir, cascade: plainCascade };

/** The constant of each product, in the order of the source. */
function coefficientsOf({ graph }: Design): bigint[] {
  return Array.from(graph.operator.keys())
    .filter((node) => operatorAt(graph, node) === 'multiply')
    .flatMap((node) => operandsOf(graph, node).map((operand) => nodeAt(graph, operand)))
    .flatMap((operand) => (operand.operator === 'constant' ? [operand.value.raw] : []));
}

export default {
  name: 'area',
  description: 'Generated filters against plain Verilog, through Yosys and nextpnr-ice40',
  async run({ quick }) {
    const rows = [];
    const text = readFileSync(new URL('filters.takt', import.meta.url), 'utf8');
    for (const { design, schedule } of await scheduledKernels(text, { timeLimit: 10 })) {
      const generated = generateVerilog(design, schedule);
      const plain = { name: generated.name, text: PLAIN[design.name](design.name, coefficientsOf(design)) };
      const faults = [generated, plain].flatMap((verilog) =>
        hardwareFaults([{ design, schedule, verilog, samples: 200 }]),
      );
      if (faults.length > 0) throw new Error(faults.join('\n'));
      for (const device of ['hx8k', 'up5k'] as const) {
        const measure = (file: GeneratedFile) =>
          implement({ files: [file], top: design.name, device, seeds: quick ? [1] : [1, 2, 3] });
        const [ours, theirs] = [measure(generated), measure(plain)];
        rows.push({
          kernel: design.name,
          device,
          multipliers: countMultipliers([generated], design.name),
          cells: ours.logicCells,
          'plain cells': theirs.logicCells,
          'cell ratio': ours.logicCells / theirs.logicCells,
          MHz: ours.megahertz,
          'plain MHz': theirs.megahertz,
          'clock ratio': ours.megahertz / theirs.megahertz,
          RAM: ours.ramBlocks,
          'plain RAM': theirs.ramBlocks,
        });
      }
    }
    printTable(rows);
  },
} satisfies BenchSet;
