import type { Compiled, ExpressionContext } from './compiled';
import { wrongArguments } from './errors';
import { anyNullable, type Operand, strictly } from './operands';
import { predicate } from './predicates';
import { characterCount, StringDomain } from './string-domain';

const ANY_RUN = -1;
const ANY_ONE = -2;

type Identify = (codePoint: number) => number | string;

function stepsOf(pattern: string, escape: string, identify: Identify): (number | string)[] {
  const characters = [...pattern];
  const steps: (number | string)[] = [];
  for (let at = 0; at < characters.length; at++) {
    const character = characters[at];
    if (character === '%') steps.push(ANY_RUN);
    else if (character === escape && at + 1 < characters.length) steps.push(identify(characters[++at].codePointAt(0)!));
    else steps.push(character === '_' ? ANY_ONE : identify(character.codePointAt(0)!));
  }
  return steps;
}

/** Only the latest `%` is ever retried, so the time is at most the product of the two lengths. */
export function likeMatcher(pattern: string, escape: string, identify: Identify): (text: string) => boolean {
  const steps = stepsOf(pattern, escape, identify);
  return (text) => {
    let step = 0;
    let retryStep = -1;
    let retryAt = 0;
    for (let at = 0; at < text.length;) {
      const codePoint = text.codePointAt(at)!;
      if (steps[step] === ANY_RUN) {
        retryStep = ++step;
        retryAt = at;
        if (step === steps.length) return true;
      } else if (steps[step] === ANY_ONE || steps[step] === identify(codePoint)) {
        step++;
        at += codePoint > 0xffff ? 2 : 1;
      } else if (retryStep < 0) return false;
      else {
        step = retryStep;
        at = retryAt += text.codePointAt(retryAt)! > 0xffff ? 2 : 1;
      }
    }
    while (steps[step] === ANY_RUN) step++;
    return step === steps.length;
  };
}

function escapeOperand(
  escape: Compiled | undefined,
  domain: StringDomain,
  context: ExpressionContext,
): Operand<string> {
  const standard = context.sqlMode.has('NO_BACKSLASH_ESCAPES') ? '' : '\\';
  if (!escape) return () => standard;
  const read = domain.read(escape);
  return (row) => {
    const character = read(row) || standard;
    if (characterCount(character) > 1) throw wrongArguments('ESCAPE');
    return character;
  };
}

export function compileLike([subject, pattern, escape]: readonly Compiled[], context: ExpressionContext): Compiled {
  const domain = StringDomain.of([subject, pattern], 'like', context, 'comparison');
  const identify = domain.identifier();
  let latest = { pattern: '', escape: '', matches: likeMatcher('', '', identify) };
  const operands = [domain.read(subject), domain.read(pattern), escapeOperand(escape, domain, context)];
  const matcher = strictly([operands[1], operands[2]], (pattern, escape) => {
    if (pattern !== latest.pattern || escape !== latest.escape)
      latest = { pattern, escape, matches: likeMatcher(pattern, escape, identify) };
    return latest.matches;
  });
  return predicate(
    anyNullable([subject, pattern]),
    strictly([operands[0], matcher], (text, matches) => Number(matches(text))),
  );
}
