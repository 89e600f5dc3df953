import type { SqlError } from '../../common/errors';
import { pastedCharacterIn } from '../../sql/syntax/pasted-characters';
import type { ScriptStatement } from '../../sql/syntax/session-script';

/** The line of a script at which a statement failed, and why. A cause that cannot be seen is named. */
export function locateFailure(
  { sql, line }: Pick<ScriptStatement, 'sql' | 'line'>,
  { message, position }: SqlError,
): { line: number; message: string } {
  const pasted = position === undefined ? undefined : pastedCharacterIn(sql);
  return {
    line: line + sql.slice(0, pasted?.position ?? position ?? 0).split('\n').length - 1,
    message: pasted ? `${message}. The line holds ${pasted.description}` : message,
  };
}
