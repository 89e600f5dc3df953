import { SqlError } from '../../../common/errors';
import {
  BIGINT,
  isBytes,
  isNumeric,
  isTemporal,
  isText,
  JSON_TYPE,
  makeType,
  MAX_BIGINT,
} from '../../../values/column-type';
import { jsonFromBinary } from '../../../values/errors';
import { FieldType } from '../../../values/field-type';
import { compareJson } from '../../../values/json/compare';
import { isOpaque, JsonDocument, type JsonNode, sortedMembers } from '../../../values/json/document';
import { encodeJson } from '../../../values/json/encode';
import { JsonSyntaxError, parseJson } from '../../../values/json/parse';
import { descendantsOf, hasWildcard, locate, parsePath, type PathLeg, withoutRepeats } from '../../../values/json/path';
import { jsonText, unquotedText } from '../../../values/json/print';
import { collatorOf } from '../../../values/collator';
import type { Value } from '../../../values/value';
import { derivationOf, JSON_COLLATION } from '../collations';
import { Coercibility, type Compiled, type ExpressionContext } from '../compiled';
import { wrongArguments } from '../errors';
import { asJsonDocument } from '../json-operands';
import { likeMatcher } from '../like';
import { asText, type Operand, remembering, strictly, through } from '../operands';
import { predicate } from '../predicates';
import { stringReader } from '../../../values/convert-string';
import { define, type FunctionDefinition, type FunctionTable, type Invocation, returning } from './definition';

export function asPath(
  source: Compiled,
  context: ExpressionContext,
  wildcards: 'allowed' | 'refused',
): Operand<PathLeg[]> {
  const text = stringReader(source.type);
  const parse = (value: NonNullable<Value>): PathLeg[] => {
    const path = parsePath(text(value));
    if (wildcards === 'refused' && hasWildcard(path)) {
      throw new SqlError(3149, '42000', 'In this situation, path expressions may not contain the * and ** tokens.');
    }
    return path;
  };
  return through(source, remembering(source, parse, context));
}

export const documentOf = ({ name, args }: Invocation, at = 0): Operand<JsonDocument> =>
  asJsonDocument(args[at], at + 1, name);

function allPaths(sources: Compiled[], context: ExpressionContext): Operand<PathLeg[][]> {
  return strictly(
    sources.map((source) => asPath(source, context, 'allowed')),
    (...paths) => paths,
  );
}

function jsonString(evaluate: Operand<string>): Compiled {
  return {
    type: makeType('longtext', { collation: JSON_COLLATION }),
    nullable: true,
    coercibility: Coercibility.Literal,
    evaluate,
  };
}

/** The first argument, or the part of it that an optional path at `pathAt` names. */
function selected(invocation: Invocation, pathAt: number): Operand<JsonDocument> {
  const path = invocation.args[pathAt];
  if (!path) return documentOf(invocation);
  return strictly([documentOf(invocation), asPath(path, invocation.context, 'refused')], ({ root }, legs) => {
    const [found] = locate(root, legs);
    return found ? new JsonDocument(found.node) : null;
  });
}

function extract(invocation: Invocation): Compiled {
  const evaluate = strictly(
    [documentOf(invocation), allPaths(invocation.args.slice(1), invocation.context)],
    ({ root }, paths) => {
      const nodes = paths.flatMap((path) => locate(root, path)).map(({ node }) => node);
      return nodes.length === 0 ? null : new JsonDocument(paths.length > 1 || hasWildcard(paths[0]) ? nodes : nodes[0]);
    },
  );
  return returning(JSON_TYPE, evaluate);
}

function onlyText({ name, args: [source] }: Invocation): Operand<string> {
  return strictly([asText(source)], (text) => {
    if (isText(source.type)) return text;
    if (isBytes(source.type)) throw jsonFromBinary();
    throw new SqlError(3064, 'HY000', `Incorrect type for argument 1 in function ${name.toLowerCase()}.`);
  });
}

function unquote(invocation: Invocation): Compiled {
  const [source] = invocation.args;
  if (source.type.kind === 'json')
    return jsonString(strictly([documentOf(invocation)], ({ root }) => unquotedText(root)));
  const text = onlyText(invocation);
  const parsed = documentOf(invocation);
  return jsonString((row) => {
    const value = text(row);
    return value !== null && /^".*"$/s.test(value) ? unquotedText(parsed(row)!.root) : value;
  });
}

function typeNameOf(node: JsonNode): string {
  if (node === null) return 'NULL';
  if (typeof node === 'bigint') return node > MAX_BIGINT ? 'UNSIGNED INTEGER' : 'INTEGER';
  if (typeof node !== 'object') return typeof node === 'number' ? 'DOUBLE' : (typeof node).toUpperCase();
  if (!isOpaque(node)) return Array.isArray(node) ? 'ARRAY' : 'OBJECT';
  if (node.opaque === 'bytes') return node.fieldType === FieldType.Bit ? 'BIT' : 'BLOB';
  return node.opaque.toUpperCase();
}

const childrenOf = (node: JsonNode): JsonNode[] | undefined =>
  Array.isArray(node) ? node : node instanceof Map ? [...node.values()] : undefined;

export function depthOf(node: JsonNode): number {
  return 1 + (childrenOf(node) ?? []).reduce<number>((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

function contains(whole: JsonNode, part: JsonNode): boolean {
  if (whole instanceof Map) {
    return (
      part instanceof Map && [...part].every(([name, value]) => whole.has(name) && contains(whole.get(name)!, value))
    );
  }
  if (!Array.isArray(whole)) return compareJson(whole, part) === 0;
  const holds = (element: JsonNode, wanted: JsonNode): boolean =>
    (Array.isArray(element) || !Array.isArray(wanted)) && contains(element, wanted);
  return (Array.isArray(part) ? part : [part]).every((wanted) => whole.some((element) => holds(element, wanted)));
}

function wantsAll({ name, args }: Invocation): Operand<boolean> {
  return strictly([asText(args[1])], (word) => {
    if (/^(one|all)$/i.test(word)) return word.toLowerCase() === 'all';
    throw new SqlError(
      3154,
      '42000',
      `The oneOrAll argument to ${name.toLowerCase()} may take these values: 'one' or 'all'.`,
    );
  });
}

function containsPath(invocation: Invocation): Compiled {
  const paths = allPaths(invocation.args.slice(2), invocation.context);
  const evaluate = strictly([documentOf(invocation), wantsAll(invocation), paths], ({ root }, all, list) =>
    Number(list[all ? 'every' : 'some']((path) => locate(root, path).length > 0)),
  );
  return predicate(true, evaluate);
}

function search(invocation: Invocation): Compiled {
  const [, , pattern, escape, ...within] = invocation.args;
  const { identify } = collatorOf({
    collation: isText(pattern.type) && !pattern.constant ? derivationOf(pattern).collation : JSON_COLLATION,
  });
  const escapeText = escape && asText(escape);
  const paths: Operand<PathLeg[][]> = within.length > 0 ? allPaths(within, invocation.context) : () => [[]];
  const matcher = strictly([asText(pattern), (row) => escapeText?.(row) || '\\'], (text, mark) => {
    if ([...mark].length > 1) throw wrongArguments('ESCAPE');
    return likeMatcher(text, mark, identify);
  });
  const evaluate = strictly(
    [documentOf(invocation), wantsAll(invocation), matcher, paths],
    ({ root }, all, matches, list) => {
      const candidates = withoutRepeats(list.flatMap((path) => locate(root, path)).flatMap(descendantsOf));
      const found = candidates.filter(({ node }) => typeof node === 'string' && matches(node)).map(({ path }) => path);
      return found.length === 0 ? null : new JsonDocument(all && found.length > 1 ? found : found[0]);
    },
  );
  return returning(JSON_TYPE, evaluate);
}

function isValid({ args: [source] }: Invocation): Compiled {
  if (isNumeric(source.type) || isTemporal(source.type)) return predicate(true, () => 0);
  const evaluate = strictly([asText(source)], (text) =>
    Number(source.type.kind === 'json' || (isText(source.type) && !(parseJson(text) instanceof JsonSyntaxError))),
  );
  return predicate(true, evaluate);
}

function measuring(most: number, measure: (document: JsonDocument) => Value, type = BIGINT): FunctionDefinition {
  return define([1, most], (invocation) => returning(type, strictly([selected(invocation, 1)], measure)));
}

function describing(describe: (root: JsonNode) => string): FunctionDefinition {
  return define(1, (invocation) => jsonString(strictly([documentOf(invocation)], ({ root }) => describe(root))));
}

export const JSON_QUERY_FUNCTIONS: FunctionTable = {
  JSON_EXTRACT: define([2, Infinity], extract),
  JSON_UNQUOTE: define(1, unquote),
  JSON_QUOTE: define(1, (invocation) => jsonString(strictly([onlyText(invocation)], (text) => jsonText(text)))),
  JSON_VALID: define(1, isValid),
  JSON_TYPE: describing(typeNameOf),
  JSON_PRETTY: describing((root) => jsonText(root, { indent: '' })),
  JSON_DEPTH: measuring(1, ({ root }) => depthOf(root)),
  JSON_STORAGE_SIZE: measuring(1, (document) => encodeJson(document).length),
  JSON_LENGTH: measuring(2, ({ root }) => childrenOf(root)?.length ?? 1),
  JSON_KEYS: measuring(
    2,
    ({ root }) => (root instanceof Map ? new JsonDocument(sortedMembers(root).map(([name]) => name)) : null),
    JSON_TYPE,
  ),
  JSON_CONTAINS: define([2, 3], (invocation) =>
    predicate(
      true,
      strictly([selected(invocation, 2), documentOf(invocation, 1)], (whole, part) =>
        Number(contains(whole.root, part.root)),
      ),
    ),
  ),
  JSON_CONTAINS_PATH: define([3, Infinity], containsPath),
  JSON_SEARCH: define([3, Infinity], search),
};
