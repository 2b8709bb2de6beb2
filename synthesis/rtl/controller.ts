import { slotOf } from '../scheduling/occupancy.ts';
import { collect } from './collect.ts';
import { counter } from './counter.ts';
import {
  and,
  anyBit,
  bit,
  bitsFor,
  concat,
  constant,
  type Expression,
  equal,
  HIGH,
  LOW,
  type Module,
  not,
  or,
  read,
  type Section,
  slice,
} from './netlist/index.ts';

export interface ControllerOptions {
  readonly period: number;
  /** The last cycle of an iteration in which anything happens. Controllers stay in step if theirs are equal. */
  readonly horizon: number;
  readonly reset: Expression;
  /** High when an iteration begins, which it may only while `first` is high. */
  readonly accept: Expression;
}

/** A constant that some cycles of an iteration need. */
export interface Entry {
  readonly cycle: number;
  readonly value: bigint;
}

/** From this period on, control signals are decoded a cycle ahead, so that they come straight from registers. */
const DECODED_AHEAD = 5;
/** A table with this many different words is written as a ROM. */
const ROM_WORDS = 24;

/**
 * Keeps time for a datapath. Nothing ever stalls: the phase goes round the period, an iteration may begin at phase 0,
 * and one that does not leaves a bubble. The phase rests at 0 only when no iteration is under way.
 */
export class Controller {
  readonly module: Module;
  readonly period: number;
  readonly horizon: number;
  readonly reset: Expression;
  /** High at phase 0. */
  readonly first: Expression;
  /** Low while the phase rests. */
  readonly advance: Expression;
  /** The cycle of the period. */
  readonly phase: Expression;
  /** The phase of the next cycle, where control signals are decoded ahead. */
  private readonly upcoming?: Expression;
  private readonly accept: Expression;
  private readonly stages: Expression;
  private readonly section: Section;
  private readonly strobes = new Map<string, Expression>();

  constructor(module: Module, { period, horizon, reset, accept }: ControllerOptions) {
    this.module = module;
    this.period = period;
    this.horizon = Math.max(1, horizon);
    this.reset = reset;
    this.accept = accept;
    this.section = module.section('Controller. Bit k of live is set while an iteration is in its period k.');
    const count = Math.ceil(this.horizon / period);
    const stages = module.register('live', count);
    this.stages = stages;
    const earlier = count > 1 ? [slice(stages, 0, count - 1)] : [];
    if (period === 1) [this.first, this.advance, this.phase] = [HIGH, HIGH, LOW];
    else {
      const advance = module.forward('advance', 1, { comment: 'low while it waits, idle, at phase 0' });
      const ahead = period >= DECODED_AHEAD;
      const turning = { modulus: period, from: period - 1, enable: advance, reset };
      const turn = counter(module, ahead ? 'next_phase' : 'phase', turning);
      this.advance = advance;
      this.upcoming = ahead ? turn : undefined;
      this.phase = ahead ? module.delayed('phase', turn, advance) : turn;
      this.first = ahead ? this.firstAfter(turn) : module.wire('at_0', equal(turn, 0));
      module.assign(advance, or(not(this.first), accept, ...earlier.map(anyBit)));
    }
    const cleared = { when: reset, value: constant(count, 0) };
    module.update(stages, { next: concat(...earlier, accept), enable: this.first, reset: cleared });
  }

  /** At the phase of `cycle`: whether an iteration is in that cycle, rather than a bubble. */
  isLive(cycle: number): Expression {
    if (cycle < 0 || cycle > this.horizon) throw new Error(`Cycle ${cycle} lies outside the iteration.`);
    return cycle === 0 ? this.accept : bit(this.stages, Math.floor((cycle - 1) / this.period));
  }

  /** High at the phases of these cycles. */
  at(cycles: readonly number[]): Expression {
    const phases = [...new Set(cycles.map((cycle) => slotOf(cycle, this.period)))].sort((a, b) => a - b);
    if (phases.length === this.period) return HIGH;
    if (phases.length === 1 && phases[0] === 0) return this.first;
    const key = phases.join('_');
    const strobe = this.strobes.get(key) ?? this.module.within(this.section, () => this.strobe(phases));
    this.strobes.set(key, strobe);
    return strobe;
  }

  /** High when an iteration is in one of these cycles. */
  fires(cycles: readonly number[]): Expression {
    const byStage = [...collect(cycles, (cycle) => Math.ceil(cycle / this.period)).values()];
    return or(...byStage.map((some) => (some[0] === 0 ? this.accept : and(this.at(some), this.isLive(some[0])))));
  }

  /** Gives each entry's value at the phase of its cycle, and anything at other phases. */
  table(name: string, width: number, entries: readonly Entry[]): Expression {
    const { module, period, upcoming } = this;
    const arms = [...collect(entries, ({ value }) => value)].map(([value, users]) => ({
      when: users.map(({ cycle }) => slotOf(cycle, period)).sort((a, b) => a - b),
      value: constant(width, value),
    }));
    // The last arm needs no decoding, so it goes to the most common value.
    arms.sort((a, b) => a.when.length - b.when.length || a.when[0] - b.when[0]);
    if (arms.length === 1 || !upcoming) return module.cases(name, this.phase, arms);
    if (arms.length < ROM_WORDS || 4 * entries.length < period) {
      return module.delayed(name, module.cases(`${name}_next`, upcoming, arms), this.advance);
    }
    const words = new Array<bigint>(period).fill(0n);
    for (const { cycle, value } of entries) words[slotOf(cycle, period)] = value;
    return module.delayed(name, read(module.memory(`${name}_rom`, width, period, words), upcoming), this.advance);
  }

  /** Whether a multiplexer with this many inputs is better steered by the phase itself than by a table. */
  steersDirectly(inputs: number): boolean {
    return !this.upcoming || bitsFor(inputs) === this.phase.width;
  }

  private firstAfter(upcoming: Expression): Expression {
    const first = this.module.register('at_0', 1);
    this.module.update(first, {
      next: equal(upcoming, 0),
      enable: this.advance,
      reset: { when: this.reset, value: LOW },
    });
    return first;
  }

  private strobe(phases: readonly number[]): Expression {
    const { module, upcoming } = this;
    const name = `at_${phases.slice(0, 3).join('_')}${phases.length > 3 ? '_etc' : ''}`;
    const phase = upcoming ?? this.phase;
    const matches =
      phases.length <= 3
        ? or(...phases.map((each) => equal(phase, each)))
        : module.cases(`${name}_next`, phase, [
            { when: phases, value: HIGH },
            { when: [], value: LOW },
          ]);
    return upcoming ? module.delayed(name, matches, this.advance) : module.wire(name, matches);
  }
}
