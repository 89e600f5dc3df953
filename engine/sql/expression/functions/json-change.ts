import { SqlError } from '../../../common/errors';
import { JSON_TYPE } from '../../../values/column-type';
import { jsonTooDeep } from '../../../values/errors';
import { JsonDocument, type JsonNode, type JsonObject, MAX_JSON_DEPTH } from '../../../values/json/document';
import type { PathLeg } from '../../../values/json/path';
import type { Compiled } from '../compiled';
import { wrongArgumentCount } from '../errors';
import { asJsonValue, asMemberName } from '../json-operands';
import { type Operand, strictly } from '../operands';
import { define, type FunctionDefinition, type FunctionTable, type Invocation, returning } from './definition';
import { asPath, depthOf, documentOf } from './json-query';

const asArray = (node: JsonNode): JsonNode[] => (Array.isArray(node) ? node : [node]);

function finished(root: JsonNode): JsonDocument {
  if (depthOf(root) > MAX_JSON_DEPTH) throw jsonTooDeep();
  return new JsonDocument(root);
}

/** A copy with the node at the path changed; the same node if the path leads nowhere. */
function changeAt(node: JsonNode, path: readonly PathLeg[], change: (found: JsonNode) => JsonNode): JsonNode {
  if (path.length === 0) return change(node);
  const [leg, ...rest] = path;
  if (typeof leg === 'string') {
    return node instanceof Map && node.has(leg) ? new Map(node).set(leg, changeAt(node.get(leg)!, rest, change)) : node;
  }
  if (!Array.isArray(node)) return leg === 0 ? changeAt(node, rest, change) : node;
  return node.map((element, at) => (at === leg ? changeAt(element, rest, change) : element));
}

function addAt(root: JsonNode, path: readonly PathLeg[], value: JsonNode): JsonNode {
  const leg = path.at(-1);
  return changeAt(root, path.slice(0, -1), (parent) => {
    if (typeof leg === 'string')
      return parent instanceof Map && !parent.has(leg) ? new Map(parent).set(leg, value) : parent;
    return typeof leg === 'number' && leg >= asArray(parent).length ? [...asArray(parent), value] : parent;
  });
}

function setAt(root: JsonNode, path: readonly PathLeg[], value: JsonNode): JsonNode {
  let existed = false;
  const replaced = changeAt(root, path, () => ((existed = true), value));
  return existed ? replaced : addAt(root, path, value);
}

function insertElement(root: JsonNode, path: readonly PathLeg[], value: JsonNode): JsonNode {
  const index = path.at(-1);
  if (typeof index !== 'number')
    throw new SqlError(3165, '42000', 'A path expression is not a path to a cell in an array.');
  return changeAt(root, path.slice(0, -1), (parent) =>
    Array.isArray(parent) ? parent.toSpliced(index, 0, value) : parent,
  );
}

function removeAt(root: JsonNode, path: readonly PathLeg[]): JsonNode {
  const leg = path.at(-1);
  if (leg === undefined) throw new SqlError(3153, '42000', "The path expression '$' is not allowed in this context.");
  return changeAt(root, path.slice(0, -1), (parent) => {
    if (Array.isArray(parent)) return parent.filter((_, at) => at !== leg);
    return parent instanceof Map ? new Map([...parent].filter(([name]) => name !== leg)) : parent;
  });
}

function inPairs({ name }: Invocation, args: Compiled[]): [Compiled, Compiled][] {
  if (args.length % 2 !== 0) throw wrongArgumentCount(name);
  return args.flatMap((arg, at) => (at % 2 === 0 ? [[arg, args[at + 1]] as [Compiled, Compiled]] : []));
}

/** A function of a document and then pairs of a path and a value, applied in turn. */
function editing(edit: (root: JsonNode, path: PathLeg[], value: JsonNode) => JsonNode): FunctionDefinition {
  return define([3, Infinity], (invocation) => {
    const document = documentOf(invocation);
    const edits = inPairs(invocation, invocation.args.slice(1)).map(([path, value]) => ({
      path: asPath(path, invocation.context, 'refused'),
      value: asJsonValue(value),
    }));
    return returning(JSON_TYPE, (row) => {
      let root = document(row)?.root;
      for (const { path, value } of edits) {
        const legs = root === undefined ? null : path(row);
        root = legs ? edit(root!, legs, value(row)) : undefined;
      }
      return root === undefined ? null : finished(root);
    });
  });
}

function remove(invocation: Invocation): Compiled {
  const paths = strictly(
    invocation.args.slice(1).map((arg) => asPath(arg, invocation.context, 'refused')),
    (...list) => list,
  );
  return returning(
    JSON_TYPE,
    strictly([documentOf(invocation), paths], ({ root }, list) => new JsonDocument(list.reduce(removeAt, root))),
  );
}

function mergePreserving(a: JsonNode, b: JsonNode): JsonNode {
  if (!(a instanceof Map && b instanceof Map)) return [...asArray(a), ...asArray(b)];
  const merged = new Map(a);
  for (const [name, value] of b) merged.set(name, a.has(name) ? mergePreserving(a.get(name)!, value) : value);
  return merged;
}

/** RFC 7396 */
function patch(target: JsonNode, changes: JsonNode): JsonNode {
  if (!(changes instanceof Map)) return changes;
  const patched: JsonObject = new Map(target instanceof Map ? target : []);
  for (const [name, value] of changes) {
    if (value === null) patched.delete(name);
    else patched.set(name, patch(patched.get(name) ?? null, value));
  }
  return patched;
}

const allDocuments = (invocation: Invocation): Operand<JsonDocument>[] =>
  invocation.args.map((_, at) => documentOf(invocation, at));

function merge(invocation: Invocation): Compiled {
  return returning(
    JSON_TYPE,
    strictly(allDocuments(invocation), (...all) => finished(all.map(({ root }) => root).reduce(mergePreserving))),
  );
}

/** A patch that is no object replaces all before it, even NULL. */
function mergePatches(invocation: Invocation): Compiled {
  const documents = allDocuments(invocation);
  const apply = (target: JsonDocument | null, changes: JsonDocument | null): JsonDocument | null =>
    changes?.root instanceof Map ? target && finished(patch(target.root, changes.root)) : changes;
  return returning(JSON_TYPE, (row) => documents.map((document) => document(row)).reduce(apply));
}

function object(invocation: Invocation): Compiled {
  const members = inPairs(invocation, invocation.args).map(([name, value]) => ({
    name: asMemberName(name),
    value: asJsonValue(value),
  }));
  const evaluate: Operand<JsonDocument> = (row) => {
    const root: JsonObject = new Map();
    for (const member of members) {
      const name = member.name(row);
      if (!root.has(name)) root.set(name, member.value(row));
    }
    return finished(root);
  };
  return returning(JSON_TYPE, evaluate);
}

function array({ args }: Invocation): Compiled {
  const elements = args.map(asJsonValue);
  return returning(JSON_TYPE, (row) => finished(elements.map((element) => element(row))));
}

export const JSON_CHANGE_FUNCTIONS: FunctionTable = {
  JSON_OBJECT: define([0, Infinity], object),
  JSON_ARRAY: define([0, Infinity], array),
  JSON_SET: editing(setAt),
  JSON_INSERT: editing(addAt),
  JSON_REPLACE: editing((root, path, value) => changeAt(root, path, () => value)),
  JSON_ARRAY_APPEND: editing((root, path, value) => changeAt(root, path, (found) => [...asArray(found), value])),
  JSON_ARRAY_INSERT: editing(insertElement),
  JSON_REMOVE: define([2, Infinity], remove),
  'JSON_MERGE JSON_MERGE_PRESERVE': define([2, Infinity], merge),
  JSON_MERGE_PATCH: define([2, Infinity], mergePatches),
};
