// A replay starts on an empty engine, so a recording must bring along the tables that it found.
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { resultLines } from '../../scenario/results';
import { DEFAULT_CONNECTION, SCENARIO_DATABASE, type Step } from '../../scenario/scenario';
import { quoteName } from '../../schema/quote-name';
import { CollectingSink } from '../../sql/result';
import type { SqlServer } from '../../sql/server';
import type { Session } from '../../sql/session/session';
import { literalFormatter, quoteString } from '../../values/text';
import { variableText } from '../../sql/variables/system-variables';

const MOST_ROWS = 1000;
/** Characters of rows kept of one table, and of all. */
const TABLE_BUDGET = 256 * 1024;
const TOTAL_BUDGET = 16 * 1024 * 1024;
const CARRIED_VARIABLES = [
  'autocommit',
  'transaction_isolation',
  'innodb_lock_wait_timeout',
  'foreign_key_checks',
  'sql_mode',
];
/** Both sides read and write rows so. */
const NEUTRAL_SESSION = "SET foreign_key_checks = 0, time_zone = '+00:00', sql_mode = 'NO_AUTO_VALUE_ON_ZERO'";

interface SavedRelation {
  database: string;
  name: string;
  isView: boolean;
  definition: string;
  /** Each as it stands after VALUES. */
  rows: string[];
  /** It has more rows than these. */
  cut: boolean;
}

/** The tables and the connections as they were when a recording began. Plain data. */
export interface StartingPoint {
  databases: string[];
  relations: SavedRelation[];
  /** What makes each connection as it was. */
  greetings: { connection: string; sql: string }[];
}

function* query(session: Session, sql: string): Steps<CollectingSink> {
  const sink = new CollectingSink();
  yield* session.execute(sql, sink);
  return sink;
}

function* saveRelation(
  session: Session,
  database: string,
  name: string,
  isView: boolean,
  budget: number,
): Steps<SavedRelation> {
  const definition = (yield* query(session, `SHOW CREATE TABLE ${quoteName(name)}`)).rows[0][1] as string;
  const saved: SavedRelation = { database, name, isView, definition, rows: [], cut: false };
  if (isView) return saved;
  let literals: ReturnType<typeof literalFormatter>[] = [];
  yield* session.execute(`SELECT * FROM ${quoteName(name)} LIMIT ${MOST_ROWS + 1}`, {
    columns: (columns) => (literals = columns.map(({ type }) => literalFormatter(type))),
    row(values) {
      const text = saved.cut ? '' : `(${literals.map((literal, at) => literal(values[at])).join(', ')})`;
      saved.cut ||= saved.rows.length === MOST_ROWS || (budget -= text.length) < 0;
      if (!saved.cut) saved.rows.push(text);
      return undefined;
    },
  });
  return saved;
}

function greetingsOf({ context }: Session): string[] {
  const changed = CARRIED_VARIABLES.filter(
    (name) => variableText(context, name) !== variableText(context, name, 'global'),
  );
  const assignments = changed.map(
    (name) => `${name} = ${variableText(context, name).replace(/^(?!\d+$).*/, quoteString)}`,
  );
  return [
    ...(context.database === null ? [] : [`USE ${quoteName(context.database)}`]),
    ...(assignments.length > 0 ? [`SET ${assignments.join(', ')}`] : []),
  ];
}

export function* takeStartingPoint(server: SqlServer, connections: ReadonlyMap<string, Session>): Steps<StartingPoint> {
  const { catalog } = server.storage;
  const greetings = [...connections].flatMap(([connection, session]) =>
    greetingsOf(session).map((sql) => ({ connection, sql })),
  );
  const point: StartingPoint = { databases: catalog.databaseNames(), relations: [], greetings };
  const session = server.connect();
  let budget = TOTAL_BUDGET;
  try {
    yield* query(session, `${NEUTRAL_SESSION}, lock_wait_timeout = 1`);
    for (const database of point.databases) {
      session.context.useDatabase(database);
      for (const { name, kind } of catalog.entries(database)) {
        try {
          const saved = yield* saveRelation(session, database, name, kind === 'view', Math.min(budget, TABLE_BUDGET));
          budget -= saved.rows.reduce((sum, row) => sum + row.length, 0);
          point.relations.push(saved);
        } catch (error) {
          // A table that cannot be read here cannot be used by the consoles either.
          if (!(error instanceof SqlError)) throw error;
        }
      }
    }
  } finally {
    session.close();
  }
  return point;
}

function mentions(text: string, name: string): boolean {
  const pattern = name.replaceAll('`', '``').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<![\\w$])${pattern}(?![\\w$])`).test(text);
}

/** Those that the text names, and those that they refer to. What is referred to comes first. */
function relationsNamedIn(text: string, relations: readonly SavedRelation[]): SavedRelation[] {
  const chosen = new Set<SavedRelation>();
  const seen = new Set<SavedRelation>();
  const visit = (source: string): void => {
    for (const relation of relations) {
      if (seen.has(relation) || !mentions(source, relation.name)) continue;
      seen.add(relation);
      visit(relation.isView ? relation.definition : (relation.definition.match(/ REFERENCES .*/g) ?? []).join());
      chosen.add(relation);
    }
  };
  visit(text);
  return [...chosen];
}

function stepOf(sql: string, affectedRows = 0, connection = DEFAULT_CONNECTION): Step {
  const action = { kind: 'sql', connection, sql, repeat: 1, varies: false } as const;
  return {
    action,
    explanation: {},
    recorded: resultLines(action, new Map([[connection, { kind: 'ok', affectedRows }]])),
    line: 0,
  };
}

function relationSteps({ name, definition, rows, cut }: SavedRelation): Step[] {
  const create = stepOf(definition);
  if (cut)
    create.explanation = {
      en: `Only the first ${rows.length} rows of ${name} were kept.`,
      zh: `${name} 只保留了前 ${rows.length} 行。`,
    };
  return rows.length === 0
    ? [create]
    : [create, stepOf(`INSERT INTO ${quoteName(name)} VALUES\n  ${rows.join(',\n  ')}`, rows.length)];
}

/** The steps that must come before the recorded ones. Data that the recording never names is left out. */
export function openingSteps({ databases, relations, greetings }: StartingPoint, recorded: readonly Step[]): Step[] {
  const statements = recorded.flatMap(({ action }) => (action.kind === 'sql' ? [action] : []));
  const greeted = greetings.filter(({ connection }) =>
    statements.some((statement) => statement.connection === connection),
  );
  const text = [...greeted, ...statements].map(({ sql }) => sql).join('\n');
  const inReach = databases.filter((database) => mentions(text, database));
  const chosen = relationsNamedIn(
    text,
    relations.filter(({ database }) => inReach.includes(database)),
  );

  const steps = inReach
    .filter((name) => name !== SCENARIO_DATABASE)
    .map((name) => stepOf(`CREATE DATABASE ${quoteName(name)}`, 1));
  if (chosen.length > 0) steps.push(stepOf(NEUTRAL_SESSION));
  for (const [at, relation] of chosen.entries()) {
    if (relation.database !== chosen[at - 1]?.database) steps.push(stepOf(`USE ${quoteName(relation.database)}`));
    steps.push(...relationSteps(relation));
  }
  if (!databases.includes(SCENARIO_DATABASE) && mentions(text, SCENARIO_DATABASE))
    steps.push(stepOf(`DROP DATABASE ${SCENARIO_DATABASE}`));
  return [...steps, ...greeted.map(({ connection, sql }) => stepOf(sql, 0, connection))];
}
