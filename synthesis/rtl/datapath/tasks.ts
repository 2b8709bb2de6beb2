import { type Dataflow, operatorAt, typeAt } from '../../graph/dataflow.ts';
import type { Operation } from '../../numbers/operation.ts';
import { sumsToLoad } from './accumulator.ts';
import type { Scheduled } from './datapath.ts';
import type { Instance } from './instances.ts';
import { orderOperands } from './operand-order.ts';
import type { Job } from './unit-library.ts';

/** What a unit does in one cycle, for the operation `op`. */
export interface Task extends Job {
  readonly op: number;
  readonly cycle: number;
  /** The load whose result is the left operand. */
  readonly loadedBy?: number;
  /** A shift that makes the value to load out of the operand. */
  readonly wiring?: Operation;
}

const isDoubling = (graph: Dataflow, { node, operands: [left, right] }: Task): boolean =>
  operatorAt(graph, node) === 'add' &&
  left === right &&
  [node, left].every((each) => typeAt(graph, each).kind === 'fixed');

function asShift(graph: Dataflow, task: Task): Task {
  const [value] = task.operands;
  const wiring: Operation = {
    operator: 'shift',
    amount: 1,
    operands: [typeAt(graph, value)],
    result: typeAt(graph, task.node),
  };
  return { ...task, operands: [value], isLoad: true, wiring };
}

/** A task for each operation of an instance, in their order, and then any loads. `births` is for `sumsToLoad`. */
export function tasksOf(scheduled: Scheduled, instance: Instance, births: ReadonlyMap<number, number>): Task[] {
  const { design, mapping, schedule } = scheduled;
  const { graph } = design;
  const operands = orderOperands(graph, mapping, schedule, instance.ops);
  const tasks = instance.ops.map(
    (op, index): Task => ({ op, cycle: schedule.start[op], node: mapping.nodeOf[op], operands: operands[index] }),
  );
  // An adder that only doubles would have one net on both inputs of each carry cell, which nextpnr cannot route.
  if (!design.target.units[instance.unit].module && tasks.every((task) => isDoubling(graph, task))) {
    return tasks.map((task) => asShift(graph, task));
  }
  for (const index of sumsToLoad(scheduled, instance, operands, births)) {
    const [{ op, cycle }, [node]] = [tasks[index], operands[index]];
    tasks[index] = { ...tasks[index], loadedBy: tasks.length };
    tasks.push({ op, cycle: cycle - 1, node, operands: [node], isLoad: true });
  }
  return tasks;
}
