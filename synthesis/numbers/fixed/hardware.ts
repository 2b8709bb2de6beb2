import { and, not, or, xor } from '../../rtl/netlist/index.ts';
import { named } from '../../rtl/units/logic.ts';
import { bitsOf, isSigned, literal, signed, unionOf, unsigned, type Whole, widthFor } from '../../rtl/units/whole.ts';
import type { Operations, Workbench } from '../../rtl/units/workbench.ts';
import { isBitwise, macParts, type Operation } from '../operation.ts';
import { buildAdder } from './adder-hardware.ts';
import { buildDivider, buildRoot } from './divide-hardware.ts';
import { fitShared, scaledOperand, wholeOf } from './fit-hardware.ts';
import { scalingOf } from './model.ts';

/** Delivers the plain products, and returns the way to the fitted product of a `mac`. */
function buildMultiplier(unit: Workbench, operations: Operations): (mac: Operation) => Whole {
  const a = unit.operand('a', operations, ({ operands }, values) => wholeOf(operands[0], values[0]));
  const b = unit.operand('b', operations, ({ operands }, values) => wholeOf(operands[1], values[1]));
  const droppedBy = (operation: Operation): number =>
    scalingOf(operation.operator === 'mac' ? macParts(operation)[0] : operation).dropped;
  const product = fitShared(unit, operations, unit.product(operations, a, b), droppedBy);
  unit.deliver(
    operations.filter(({ operator }) => operator === 'multiply'),
    product,
  );
  return (mac) => wholeOf(mac.result, product.read(mac, product.bits));
}

function buildBitwise(unit: Workbench, operations: Operations): void {
  const a = unit.operand('a', operations, (operation, values) => scaledOperand(operation, values, 0));
  const b = unit.operand('b', operations, (operation, values) => scaledOperand(operation, values, 1));
  const range = unionOf([a, b]);
  const [left, right] = [a, b].map((operand) => bitsOf(operand, widthFor(range)));
  const results = { and: and(left, right), or: or(left, right), xor: xor(left, right) };
  const bits = named(
    'combined',
    unit.choose(operations, ({ operator }) => results[operator as keyof typeof results]),
  );
  unit.deliver(operations, fitShared(unit, operations, isSigned(range) ? signed(bits) : unsigned(bits)));
}

function partFor({ operator }: Operation): string {
  if (operator === 'multiply' || operator === 'divide' || operator === 'sqrt' || operator === 'not') return operator;
  return isBitwise(operator) ? 'bitwise' : 'adder';
}

/** Operations on fixed-point and `bool` values of any formats, with one of each kind of logic that they need. */
export function buildFixed(unit: Workbench, operations: Operations): void {
  const products = operations.filter(({ operator }) => operator === 'multiply' || operator === 'mac');
  const productOf = products.length > 0 ? buildMultiplier(unit, products) : () => literal(0);
  const parts: Record<string, (unit: Workbench, own: Operations) => void> = {
    adder: (_, own) => buildAdder(unit, own, productOf),
    divide: buildDivider,
    sqrt: buildRoot,
    bitwise: buildBitwise,
    not: (_, own) => unit.deliver(own, { bits: not(unit.pattern('a', own, 0)) }),
  };
  for (const [part, build] of Object.entries(parts)) {
    const own = operations.filter((operation) => partFor(operation) === part);
    if (own.length > 0) build(unit, own);
  }
}
