import { Lexer, SAFE_DIGITS, type Token } from './lexer';
import { wordSet } from './reserved-words';

const COMMANDS = wordSet('SELECT INSERT REPLACE UPDATE DELETE');
const OPENING_CLAUSES = wordSet('WHERE SET VALUES VALUE');
/** From here on a literal could name a result, or be matched with one, or be a position. */
const CLOSING_CLAUSES = wordSet('SELECT UNION GROUP HAVING ORDER LIMIT');
const BEFORE_OPERAND = wordSet('= <> != < <= > >= BETWEEN');
const AFTER_OPERAND = wordSet(', ) ; AND OR WHERE GROUP ORDER LIMIT FOR LOCK');
/** Parameters of an IN list are compared one by one, where literals are hashed. */
const MAX_LISTED = 16;

export interface LiftedStatement {
  /** The statement with `?` for each lifted literal. */
  shape: string;
  values: (number | string)[];
}

/**
 * Takes out the integers and strings that are merely compared or assigned, so that statements which differ only in
 * them can share a plan. Undefined if there are none. Where the plan of the shape `needsLiterals`, it must not be used.
 */
export function liftLiterals(text: string, sqlMode: ReadonlySet<string>): LiftedStatement | undefined {
  const lexer = new Lexer(text, sqlMode);
  let previous = lexer.next();
  if (!COMMANDS.has(previous.key)) return undefined;
  const lifted: LiftedStatement = { shape: '', values: [] };
  let copied = 0;
  let clause = '';
  /** For each open parenthesis, the word before it. */
  const openers: string[] = [];
  let between = false;
  let listed = 0;
  for (let token = lexer.next(); token.kind !== 'end';) {
    const next = lexer.next();
    const { key } = token;
    if (key === '?') return undefined;
    if (key === '(') openers.push(previous.key);
    else if (key === ')') openers.pop();
    else if (CLOSING_CLAUSES.has(key)) clause = 'closed';
    else if (openers.length === 0 && clause !== 'closed' && (OPENING_CLAUSES.has(key) || (key === 'UPDATE' && clause)))
      clause = key;
    else if (clause && clause !== 'closed' && (next.kind === 'end' || AFTER_OPERAND.has(next.key))) {
      const item = previous.key === '(' || previous.key === ',';
      const inserted = item && openers.length === 1 && clause.startsWith('VALUE');
      const member = item && openers.at(-1) === 'IN';
      const operand = BEFORE_OPERAND.has(previous.key) || (between && previous.key === 'AND');
      if ((inserted || member || operand) && isLiftable(token, clause === 'WHERE')) {
        if (member && ++listed > MAX_LISTED) return undefined;
        lifted.shape += `${text.slice(copied, token.start)}?`;
        lifted.values.push(token.kind === 'string' ? token.text : Number(token.text));
        copied = token.end;
      }
    }
    between = previous.key === 'BETWEEN' || (between && key === 'AND');
    previous = token;
    token = next;
  }
  lifted.shape += text.slice(copied);
  return lifted.values.length > 0 ? lifted : undefined;
}

/** A literal that a column's character set cannot hold fails a comparison even if no row is read. */
function isLiftable({ kind, text }: Token, compared: boolean): boolean {
  if (kind === 'integer') return text.length <= SAFE_DIGITS;
  return kind === 'string' && !(compared && /[^ -~]/.test(text));
}
