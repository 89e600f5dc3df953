import { PAUSE, type Steps } from '../../common/steps';
import { collationOf } from '../../values/collation';
import { familyOf, isNumeric } from '../../values/column-type';
import { toText } from '../../values/text';
import type { Integer } from '../../values/value';
import { evaluateExpressions } from '../execute/evaluate';
import type { TypedValue } from '../expression/compiled';
import { collationMismatch } from '../expression/errors';
import { asVariable } from '../expression/variables';
import { Pace } from '../pace';
import {
  sessionValueIsReadOnly,
  transactionInProgress,
  variableIsGlobal,
  variableIsSession,
  wrongVariableKind,
} from '../session/errors';
import type { SessionContext } from '../session/session-context';
import { initialVariables, type Shown } from '../session/session-variables';
import type { SetItem, SystemItem } from '../syntax/session-ast';
import { CHARSET, COLLATION, type Given } from './domains';
import { variableNamed } from './system-variables';

type Assignment = () => void;

/** The work on an item, apart from its expression. */
const ITEM_TERMS = 8;
const TRANSACTION_TRAIT = /^(?:tx|transaction)_(?:(isolation)|read_only)$/;

function givenFrom({ value, type }: TypedValue): Given {
  if (value === null) return null;
  if (familyOf(type) === 'integer') return value as Integer;
  const text = toText(value, type).toString();
  return isNumeric(type) ? { real: Number(text) } : text;
}

const givenFromShown = (shown: Shown): Given => (typeof shown === 'boolean' ? Number(shown) : shown);

function checkSystem({ name, scope }: SystemItem, value: TypedValue | undefined, context: SessionContext): Assignment {
  const { server, variables, transactions } = context;
  const variable = variableNamed(name);
  const global = scope === 'global';
  if (!variable.check) throw wrongVariableKind(name, 'read only');
  if (variable.scope === (global ? 'session' : 'global')) throw (global ? variableIsSession : variableIsGlobal)(name);
  if (!global && name === 'max_allowed_packet') throw sessionValueIsReadOnly(name);

  const fallback = (): Shown =>
    variable.initial ?? variable.read(global ? initialVariables(server.settings) : server.globals, context);
  const assign = variable.check(name, value ? givenFrom(value) : givenFromShown(fallback()), context);
  const trait = global ? null : TRANSACTION_TRAIT.exec(name);
  if (!trait) return () => assign(global ? server.globals : variables);

  // Without a scope it is for the next transaction alone. With one, it does not reach a transaction already open.
  if (scope === undefined && transactions.open) throw transactionInProgress();
  return () => {
    const target = scope === undefined ? { ...variables } : variables;
    assign(target);
    if (transactions.open) return;
    if (trait[1]) transactions.isolation = target.isolation;
    else transactions.readOnly = target.readOnly;
  };
}

function checkCharset(item: Extract<SetItem, { kind: 'names' | 'charset' }>, context: SessionContext): Assignment {
  const { charset } = item;
  const id = charset === undefined ? context.server.globals.clientCollation : CHARSET.parse('names', charset, context);
  if (item.kind === 'charset') {
    return () => {
      context.useCollation(id);
      context.variables.connectionCollation = context.databaseCollation;
    };
  }
  const collation = item.collation === undefined ? id : COLLATION.parse('names', item.collation, context);
  if (collationOf({ collation }).charset !== collationOf({ collation: id }).charset)
    throw collationMismatch(item.collation!, `${CHARSET.show(id)}`);
  return () => context.useCollation(collation);
}

/** Every value is worked out and checked before the first is assigned. */
export function* executeSet(items: readonly SetItem[], context: SessionContext, parameters: TypedValue[]): Steps {
  const assignments: Assignment[] = [];
  const pace = new Pace();
  for (const item of items) {
    if (pace.isDue(ITEM_TERMS)) yield PAUSE;
    if (item.kind === 'names' || item.kind === 'charset') {
      assignments.push(checkCharset(item, context));
      continue;
    }
    const [value] = item.value ? yield* evaluateExpressions([item.value], context, parameters) : [];
    if (item.kind === 'system') assignments.push(checkSystem(item, value, context));
    else {
      const kept = asVariable(item.name, value, context);
      assignments.push(() => context.userVariables.set(item.name, kept));
    }
  }
  for (const assign of assignments) assign();
  if (items.some(({ kind }) => kind !== 'user')) context.planEpoch++;
}
