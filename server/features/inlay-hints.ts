import type { InlayHint, Range } from 'vscode-languageserver';
import { collect } from '../../synthesis/rtl/collect.ts';
import type { Session } from '../session.ts';
import { Timings } from '../solving/timings.ts';
import { contains } from '../text/ranges.ts';
import type { Snapshot } from '../workspace/snapshot.ts';

/** After each equation, the cycles in which its operations start. */
export function inlayHints({ searches, settings }: Session, { kernels }: Snapshot, range: Range): InlayHint[] {
  return (settings.cycleHints ? kernels : []).flatMap((kernel) => {
    const timings = Timings.of(searches, kernel);
    if (!timings) return [];
    const endOf = (op: number) => timings.equationOf(op).range.end;
    const shown = timings.ops.filter((op) => contains(range, endOf(op)));
    return [...collect(shown, (op) => `${endOf(op).line} ${endOf(op).character}`).values()].map((ops) => ({
      position: endOf(ops[0]),
      label: timings.starts(ops),
      paddingLeft: true,
    }));
  });
}
