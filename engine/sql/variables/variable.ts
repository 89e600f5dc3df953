import type { SessionContext } from '../session/session-context';
import type { SessionVariables, Shown } from '../session/session-variables';
import type { Domain, Given } from './domains';

export interface SystemVariable {
  scope: 'global' | 'session' | 'both';
  /** `values` are the session's or the global ones. */
  read(values: SessionVariables, context: SessionContext): Shown;
  /** Checks a value, and returns the way to assign it: one SET assigns all or nothing. Absent if read-only. */
  check?(name: string, given: Given, context: SessionContext): (values: SessionVariables) => void;
  /** What DEFAULT means, if not the global value for a session and the initial one for the server. */
  initial?: Shown;
}

/** A variable that is one field of `SessionVariables`. */
export function field<Key extends keyof SessionVariables>(
  key: Key,
  domain: Domain<SessionVariables[Key]>,
  scope: SystemVariable['scope'] = 'both',
): SystemVariable {
  return {
    scope,
    read: (values) => domain.show(values[key]),
    check(name, given, context) {
      const value = domain.parse(name, given, context);
      return (values) => (values[key] = value);
    },
  };
}

export function computed(scope: SystemVariable['scope'], read: (context: SessionContext) => Shown): SystemVariable {
  return { scope, read: (_, context) => read(context) };
}
