import { SqlError } from '../../common/errors';
import { type JsonNode, sortedMembers } from './document';
import { parseJson } from './parse';

/** A member's name, an element's index, or a wildcard: any member, any element, or any depth. */
export type PathLeg = string | number | { any: 'member' | 'element' | 'depth' };

const IDENTIFIER = '[\\p{L}\\p{Nl}$_][\\p{L}\\p{Nl}\\p{M}\\p{Nd}\\p{Pc}$]*';
const LEG = new RegExp(
  `\\s*(?:\\.\\s*(\\*|"(?:[^"\\\\]|\\\\.)*"|${IDENTIFIER})|\\[\\s*(\\*|\\d{1,10})\\s*\\]|\\*\\*(?!\\s*$|\\*))`,
  'uy',
);
const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER}$`, 'u');

function invalidPath(position: number): SqlError {
  return new SqlError(
    3143,
    '42000',
    `Invalid JSON path expression. The error is around character position ${position}.`,
  );
}

export function parsePath(source: string): PathLeg[] {
  const text = source.trimEnd();
  const legs: PathLeg[] = [];
  let at = /^\s*\$/.exec(text)?.[0].length;
  if (at === undefined) throw invalidPath(1);
  while (at < text.length) {
    LEG.lastIndex = at;
    const match = LEG.exec(text);
    if (!match) throw invalidPath(at + 1);
    const [, member, element] = match;
    if (element !== undefined) legs.push(element === '*' ? { any: 'element' } : Number(element));
    else if (member === undefined || member === '*') legs.push({ any: member ? 'member' : 'depth' });
    else {
      const name = member.startsWith('"') ? parseJson(member) : member;
      if (typeof name !== 'string') throw invalidPath(LEG.lastIndex);
      legs.push(name);
    }
    at = LEG.lastIndex;
  }
  return legs;
}

export const hasWildcard = (path: readonly PathLeg[]): boolean => path.some((leg) => typeof leg === 'object');

/** A node, and the text of the path that leads to it and to no other. */
export interface Located {
  node: JsonNode;
  path: string;
}

function memberOf({ path }: Located, name: string, node: JsonNode): Located {
  return { node, path: `${path}.${WHOLE_IDENTIFIER.test(name) ? name : JSON.stringify(name)}` };
}

function childrenOf(parent: Located): Located[] {
  const { node, path } = parent;
  if (Array.isArray(node)) return node.map((element, at) => ({ node: element, path: `${path}[${at}]` }));
  return node instanceof Map ? sortedMembers(node).map(([name, value]) => memberOf(parent, name, value)) : [];
}

/** The node itself, and then everything within it. */
export function descendantsOf(parent: Located): Located[] {
  return [parent, ...childrenOf(parent).flatMap(descendantsOf)];
}

/** Anything that is not an array is taken for an array of one. */
function follow(parent: Located, leg: PathLeg): Located[] {
  const { node, path } = parent;
  if (typeof leg === 'string')
    return node instanceof Map && node.has(leg) ? [memberOf(parent, leg, node.get(leg)!)] : [];
  if (typeof leg === 'number') {
    if (!Array.isArray(node)) return leg === 0 ? [parent] : [];
    return leg < node.length ? [{ node: node[leg], path: `${path}[${leg}]` }] : [];
  }
  if (leg.any === 'depth') return descendantsOf(parent);
  return Array.isArray(node) === (leg.any === 'element') ? childrenOf(parent) : [];
}

export function withoutRepeats(found: Located[]): Located[] {
  return found.length < 2 ? found : [...new Map(found.map((one) => [one.path, one])).values()];
}

export function locate(root: JsonNode, path: readonly PathLeg[]): Located[] {
  return path.reduce<Located[]>(
    (found, leg) => withoutRepeats(found.flatMap((one) => follow(one, leg))),
    [{ node: root, path: '$' }],
  );
}
