import { equationAt, operandAt, operatorAt, typeAt } from '../../graph/dataflow.ts';
import { operationAt } from '../../numbers/operation.ts';
import { opId } from '../../scheduling/problem.ts';
import { collect } from '../collect.ts';
import type { Controller } from '../controller.ts';
import { counter } from '../counter.ts';
import { type Choice, multiplexer } from '../multiplexer.ts';
import { and, constant, type Expression, equal, type Module, type Note, type Signal } from '../netlist/index.ts';
import { type BuiltUnit, buildUnit, type UnitUse } from '../units/build-unit.ts';
import type { Scheduled } from './datapath.ts';
import type { Instance } from './instances.ts';
import { orderOperands } from './operand-order.ts';

const LONGEST_EQUATION = 100;

/** An instance of a unit, with the multiplexers that feed it each operation in its cycle. */
export class SharedUnit {
  readonly instance: Instance;
  /** The operand nodes of each operation, in the order in which the unit takes them. */
  readonly operands: readonly (readonly number[])[];
  private readonly controller: Controller;
  private readonly scheduled: Scheduled;
  private readonly module: Module;
  private readonly uses: readonly UnitUse[];
  private readonly result: Signal;

  /** Declares the result. Instances that do the same work share one module, through `library`. */
  constructor(controller: Controller, scheduled: Scheduled, instance: Instance, library: Map<string, BuiltUnit>) {
    const { design, mapping, schedule } = scheduled;
    const { graph } = design;
    this.controller = controller;
    this.scheduled = scheduled;
    this.instance = instance;
    this.operands = orderOperands(graph, mapping, schedule, instance.ops);
    const keys = instance.ops.map((op, index) => {
      const node = mapping.nodeOf[op];
      const table = operatorAt(graph, node) === 'lookup' ? operandAt(graph, node, 1) : '';
      return [
        operatorAt(graph, node),
        table,
        graph.type[node],
        this.operands[index].map((each) => graph.type[each]),
      ].join();
    });
    const kinds = collect(keys.keys(), (index) => keys[index]);
    const operations = [...kinds.values()].map(([index]) => ({
      ...operationAt(graph, mapping.nodeOf[instance.ops[index]]),
      operands: this.operands[index].map((node) => typeAt(graph, node)),
    }));
    const { name, latency, busy, module } = design.target.units[instance.unit];
    const libraryKey = [name, ...kinds.keys()].join(' ');
    const built = library.get(libraryKey) ?? buildUnit({ name, latency, busy, module, operations });
    library.set(libraryKey, built);
    const useOf = new Map([...kinds.keys()].map((key, kind) => [key, built.uses[kind]]));
    this.module = built.module;
    this.uses = keys.map((key) => useOf.get(key) as UnitUse);
    const width = built.module.ports.find(({ direction }) => direction === 'output')?.signal.width as number;
    const isAlone = instance.ops.length === 1;
    const note = isAlone ? { ...this.noteOn(instance.ops[0]), comment: `from ${instance.name}` } : {};
    const wire = isAlone ? opId(mapping.problem, instance.ops[0]) : instance.name;
    this.result = controller.module.forward(`${wire}_out`, width, note);
  }

  /** The value of operation `index` of this instance, in the cycle of its finish. */
  resultOf(index: number): Expression {
    return this.uses[index].read(this.result);
  }

  build(valuesOf: (index: number) => Expression[]): void {
    const { controller, instance } = this;
    const { design, mapping, schedule } = this.scheduled;
    const remarks = instance.ops.map((op) => this.noteOn(op));
    const equations = new Set(remarks.flatMap(({ tags = [] }) => tags));
    controller.module.section(this.title(), equations.size === 1 ? [...equations] : undefined, remarks);
    const choices = instance.ops.flatMap((op, index) =>
      Object.entries(this.uses[index].lay(valuesOf(index))).map(([port, value]) => ({
        port,
        value,
        cycle: schedule.start[op],
        label: opId(mapping.problem, op),
        equation: design.graph.equation[mapping.nodeOf[op]],
      })),
    );
    const byPort: Map<string, Choice[]> = collect(choices, ({ port }) => port);
    const inputs: Record<string, Expression> = {};
    for (const { direction, signal } of this.module.ports) {
      const wanted = byPort.get(signal.name);
      if (wanted) inputs[signal.name] = multiplexer(controller, `${instance.name}_${signal.name}`, wanted);
      else if (signal.name === 'start') inputs.start = controller.fires(instance.ops.map((op) => schedule.start[op]));
      else if (direction === 'input') inputs[signal.name] = constant(signal.width, 0);
    }
    controller.module.assign(this.result, this.instantiate(inputs));
  }

  /** An operation that blocks its unit for longer than the period goes to each copy in turn. */
  private instantiate(inputs: Readonly<Record<string, Expression>>): Expression {
    const { controller } = this;
    const { module, reset } = controller;
    const { name, unit, ops, turns } = this.instance;
    if (turns === 1) return module.instance(name, this.module, inputs).result;
    const start = this.scheduled.schedule.start[ops[0]];
    const finish = start + this.scheduled.design.target.units[unit].latency;
    const issued = counter(module, `${name}_issued`, { modulus: turns, enable: controller.fires([start]), reset });
    const done = counter(module, `${name}_done`, { modulus: turns, enable: controller.fires([finish]), reset });
    const arms = Array.from({ length: turns }, (_, turn) => {
      const own = inputs.start ? { ...inputs, start: and(inputs.start, equal(issued, turn)) } : inputs;
      return { when: [turn], value: module.instance(`${name}_turn${turn}`, this.module, own).result };
    });
    return module.cases(`${name}_result`, done, arms);
  }

  private title(): string {
    const { name, turns, isExtra } = this.instance;
    if (isExtra) return `Unit ${name}, an extra one: sharing would have closed a combinational loop.`;
    return turns > 1 ? `Unit ${name}, in ${turns} copies that take turns.` : `Unit ${name}.`;
  }

  private noteOn(op: number): Note {
    const { design, mapping, schedule } = this.scheduled;
    const node = mapping.nodeOf[op];
    const { text, range } = equationAt(design.graph, node);
    const shown = text.length > LONGEST_EQUATION ? `${text.slice(0, LONGEST_EQUATION)}...` : text;
    const what = `${opId(mapping.problem, op)} (${operatorAt(design.graph, node)})`;
    return {
      comment: `cycle ${schedule.start[op]}: ${what}, line ${range.start.line + 1}: ${shown}`,
      tags: [design.graph.equation[node]],
    };
  }
}
