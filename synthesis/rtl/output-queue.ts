import { counter, tally } from './counter.ts';
import {
  and,
  anyBit,
  bitsFor,
  type Expression,
  LOW,
  type Module,
  not,
  notEqual,
  or,
  read,
  topBit,
} from './netlist/index.ts';

export interface QueueOptions {
  readonly period: number;
  /** The cycle of an iteration in which `push` is high. */
  readonly cycle: number;
  readonly reset: Expression;
  /** High when an iteration begins. */
  readonly accept: Expression;
  readonly push: Expression;
  readonly data: Expression;
  readonly outReady: Expression;
}

export interface Queue {
  readonly valid: Expression;
  readonly data: Expression;
  /** High when a result leaves. */
  readonly take: Expression;
  /** Whether one more iteration may begin. It comes from a register. */
  readonly room: Expression;
}

/** What waits behind the head of the queue. */
interface Tail {
  readonly offers: Expression;
  readonly oldest: Expression;
}

const MOST_IN_REGISTERS = 4;

/**
 * Holds results until they are taken. An iteration reserves its place when it begins, so the datapath never has to
 * stall, and there are just enough places that an unhindered stream never waits for one.
 */
export function outputQueue(module: Module, options: QueueOptions): Queue {
  const { period, cycle, reset, accept, outReady } = options;
  const placesAfter = (delay: number): number => Math.floor((cycle + delay) / period) + 1;
  const inRegisters = placesAfter(1) <= MOST_IN_REGISTERS;
  const places = placesAfter(inRegisters ? 1 : 2);
  module.section(`Output queue of ${places}. An iteration reserves its place as it begins, so nothing ever stalls.`);
  const valid = module.register('head_valid', 1);
  const take = module.wire('take', and(valid, outReady));
  const free = module.wire('head_free', or(not(valid), outReady));
  const { offers, oldest } = (inRegisters ? registerTail : memoryTail)(module, options, places, free);
  module.update(valid, { next: offers, enable: free, reset: { when: reset, value: LOW } });
  const data = module.delayed('head', oldest, and(free, offers));
  // It starts just so far below a power of two that its top bit means "full".
  const width = Math.ceil(Math.log2(places)) + 1;
  const reserved = tally(module, 'reserved', { width, from: 2 ** (width - 1) - places, up: accept, down: take, reset });
  return { valid, data, take, room: not(topBit(reserved)) };
}

function registerTail(module: Module, { push, data, reset }: QueueOptions, places: number, free: Expression): Tail {
  if (places === 1) return { offers: push, oldest: data };
  const words = [data];
  while (words.length < places) words.push(module.delayed(`queued_${words.length}`, words[words.length - 1], push));
  const offers = module.forward('offered', 1);
  const waiting = tally(module, 'waiting', { width: bitsFor(places), up: push, down: and(free, offers), reset });
  module.assign(offers, or(push, anyBit(waiting)));
  const arms = words.map((value, count) => ({ when: [count], value }));
  return { offers, oldest: module.cases('oldest', waiting, arms) };
}

function memoryTail(module: Module, { push, data, reset }: QueueOptions, places: number, free: Expression): Tail {
  const modulus = 2 ** bitsFor(places + 1);
  const memory = module.memory('queue', data.width, modulus, undefined, true);
  const offers = module.forward('offered', 1);
  const back = counter(module, 'queue_back', { modulus, enable: push, reset });
  const front = counter(module, 'queue_front', { modulus, enable: and(free, offers), reset });
  module.assign(offers, notEqual(front, back));
  module.write(memory, { address: back, data, enable: push });
  return { offers, oldest: read(memory, front) };
}
