// Reads the names of ABI types, such as `(address,uint256[2])[]`.
import { quote, wrongType, wrongValue } from '../../core/extend.js';
import { address, dynamicBytes, externalFunction, fixedBytes, string } from './bytes.js';
import { type Coder, Refusal } from './coder.js';
import { bool, integer } from './integers.js';
import { dynamicArray, fixedArray, tuple } from './lists.js';

/** A dump names its own types, and must not be able to exhaust the stack. */
const DEEPEST = 100;

const PLAIN = new Map([
  ['address', address],
  ['bool', bool],
  ['bytes', dynamicBytes],
  ['function', externalFunction],
  ['string', string],
]);

/** The parts between the commas that no parentheses enclose. The last may be followed by one. */
function membersOf(list: string): string[] {
  const members = [];
  let [start, depth] = [0, 0];
  for (let i = 0; i < list.length; i++) {
    if (list[i] === '(') depth++;
    else if (list[i] === ')') depth--;
    else if (list[i] === ',' && depth === 0) {
      members.push(list.slice(start, i).trim());
      start = i + 1;
    }
  }
  const last = list.slice(start).trim();
  return last === '' && members.length > 0 ? members : [...members, last];
}

function elementary(type: string): Coder | undefined {
  const [, kind, digits] = /^(u?int|bytes)(\d*)$/.exec(type) ?? ['', '', ''];
  if (kind === '' || type === 'bytes') return PLAIN.get(type);
  const size = digits === '' ? 256 : Number(digits);
  if (kind === 'bytes') return size >= 1 && size <= 32 ? fixedBytes(size) : undefined;
  return size >= 8 && size <= 256 && size % 8 === 0 ? integer(size, kind === 'int') : undefined;
}

function parse(type: string, depth: number): Coder {
  if (depth > DEEPEST) throw Refusal.ofRange(`is nested more than ${DEEPEST} deep`);
  const suffix = /\[(0*[1-9]\d*)?\]$/.exec(type);
  if (suffix !== null) {
    const element = parse(type.slice(0, suffix.index), depth + 1);
    return suffix[0] === '[]' ? dynamicArray(element) : fixedArray(element, Number(suffix[1]));
  }
  if (type.startsWith('(') && type.endsWith(')'))
    return tuple(membersOf(type.slice(1, -1)).map((member) => parse(member, depth + 1)));
  const coder = elementary(type);
  if (coder !== undefined) return coder;
  throw wrongValue(
    `leafEncoding has ${quote(type)}, which is no ABI type. ` +
      'Write types without names, such as "uint256", "bytes32[]" or "(address,bool)".',
  );
}

/** The coder of a row with these columns. */
export function rowCoder(types: readonly unknown[]): Coder {
  try {
    return tuple(
      types.map((type, column) => {
        if (typeof type !== 'string') throw wrongType(`leafEncoding[${column}]`, 'a string', type);
        return parse(type, 0);
      }),
    );
  } catch (error) {
    throw Refusal.explain(error, () => 'leafEncoding');
  }
}
