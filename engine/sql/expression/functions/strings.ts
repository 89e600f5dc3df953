import { lazy, sparseMap } from '../../../values/charsets/tables';
import { SURROGATE } from '../../../values/charsets/utf8';
import { asBits } from '../arithmetic';
import type { Compiled } from '../compiled';
import { anyNullable, asBytes, asCount, literalCount, type Operand, strictly } from '../operands';
import { characterCount, lengthOf, sliceCharacters, StringDomain } from '../string-domain';
import { define, type FunctionDefinition, type FunctionTable, INTEGER, type Invocation, returning } from './definition';

const UNBOUNDED = 2 ** 24;
const CASE_MAPS = { upper: lazy(() => sparseMap('upper')), lower: lazy(() => sparseMap('lower')) };

const totalLength = (args: readonly Compiled[]): number => args.reduce((sum, arg) => sum + lengthOf(arg), 0);

function reversed(text: string): string {
  if (SURROGATE.test(text)) return [...text].reverse().join('');
  return Buffer.from(text, 'utf16le').reverse().swap16().toString('utf16le');
}

/** A function from one string, and then some counts, to a string no longer than it. */
function reshaping(
  count: number | [number, number],
  compute: (text: string, ...counts: number[]) => string,
): FunctionDefinition {
  return define(count, ({ name, args: [source, ...counts], context }) => {
    const domain = StringDomain.of([source], name, context);
    const operands: [Operand<string>, ...Operand<number>[]] = [
      domain.read(source),
      ...counts.map((arg) => asCount(arg, context)),
    ];
    return domain.result(lengthOf(source), strictly<[string, ...number[]], string>(operands, compute));
  });
}

/** MySQL maps one character to one, by an older Unicode than JavaScript's. */
function changeCase(to: 'upper' | 'lower'): FunctionDefinition {
  return define(1, ({ name, args: [source], context }) => {
    const domain = StringDomain.of([source], name, context);
    const mapOther = (character: string): string => {
      const mapped = String.fromCharCode(CASE_MAPS[to]()[character.charCodeAt(0)]);
      return domain.charset.firstInvalid(mapped) < 0 ? mapped : character;
    };
    const mapRun = (run: string): string =>
      run > '\x7f' ? mapOther(run) : to === 'upper' ? run.toUpperCase() : run.toLowerCase();
    const evaluate = strictly([domain.read(source)], (text) =>
      domain.isBytes ? text : text.replace(/[ -~]+|[\x80-\uffff]/g, mapRun),
    );
    return domain.result(lengthOf(source), evaluate);
  });
}

function concat({ name, args, context }: Invocation): Compiled {
  const domain = StringDomain.of(args, name, context);
  const parts = args.map((arg) => domain.read(arg));
  return domain.result(totalLength(args), (row) => {
    let text = '';
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at](row);
      if (part === null || !domain.allows(text.length + part.length, name)) return null;
      text += part;
    }
    return text;
  });
}

function joined(domain: StringDomain, name: string, parts: (string | null)[], separator: string): string | null {
  const present = parts.filter((part) => part !== null);
  const length = present.reduce((sum, part) => sum + part.length + separator.length, -separator.length);
  return domain.allows(length, name) ? present.join(separator) : null;
}

function concatWithSeparator({ name, args, context }: Invocation): Compiled {
  const domain = StringDomain.of(args, name, context);
  const [separator, ...parts] = args.map((arg) => domain.read(arg));
  return domain.result(totalLength(args) + (args.length - 2) * lengthOf(args[0]), (row) => {
    const glue = separator(row);
    return glue === null
      ? null
      : joined(
          domain,
          name,
          parts.map((part) => part(row)),
          glue,
        );
  });
}

function substring(text: string, position: number, length = Infinity): string {
  const start = position < 0 ? characterCount(text) + position : position - 1;
  return start < 0 || length <= 0 ? '' : sliceCharacters(text, start, start + length);
}

function trimmed(text: string, removed: string, side: string): string {
  let start = 0;
  let end = text.length;
  if (removed === '') return text;
  if (side !== 'TRAILING') while (text.startsWith(removed, start)) start += removed.length;
  if (side !== 'LEADING') while (end - removed.length >= start && text.endsWith(removed, end)) end -= removed.length;
  return text.slice(start, end);
}

function trim({ name, args, expr, context }: Invocation): Compiled {
  const domain = StringDomain.of(args, name, context, args.length > 1 ? 'comparison' : 'result');
  const side = name === 'LTRIM' ? 'LEADING' : name === 'RTRIM' ? 'TRAILING' : (expr.keyword ?? 'BOTH');
  const evaluate = strictly([domain.read(args[0]), args[1] ? domain.read(args[1]) : () => ' '], (text, removed) =>
    trimmed(text, removed, side),
  );
  return domain.result(lengthOf(args[0]), evaluate);
}

function pad({ name, args: [source, length, padding], context }: Invocation): Compiled {
  const domain = StringDomain.of([source, padding], name, context);
  const evaluate = strictly(
    [domain.read(source), asCount(length, context), domain.read(padding)],
    (text, wanted, filler) => {
      const missing = wanted - characterCount(text);
      if (missing <= 0) return wanted < 0 ? null : sliceCharacters(text, 0, wanted);
      if (filler === '' || !domain.allows(wanted * domain.charset.maxBytes, name)) return null;
      const added = sliceCharacters(filler.repeat(Math.ceil(missing / characterCount(filler))), 0, missing);
      return name === 'LPAD' ? added + text : text + added;
    },
  );
  return domain.result(literalCount(length, context) ?? UNBOUNDED, evaluate);
}

function repeat({ name, args, context }: Invocation): Compiled {
  const count = args.at(-1)!;
  const domain = name === 'SPACE' ? StringDomain.ofConnection(context) : StringDomain.of([args[0]], name, context);
  const evaluate = strictly(
    [name === 'SPACE' ? () => ' ' : domain.read(args[0]), asCount(count, context)],
    (text, times) => {
      if (times <= 0 || text === '') return '';
      return domain.allows((domain.isBytes ? text.length : domain.charset.encode(text).length) * times, name)
        ? text.repeat(times)
        : null;
    },
  );
  return domain.result(
    (name === 'SPACE' ? 1 : lengthOf(args[0])) * (literalCount(count, context) ?? UNBOUNDED),
    evaluate,
  );
}

function replace({ name, args, context }: Invocation): Compiled {
  const domain = StringDomain.of(args, name, context, 'comparison');
  const evaluate = strictly(
    [domain.read(args[0]), domain.read(args[1]), domain.read(args[2])],
    (text, sought, substitute) => (sought === '' ? text : joined(domain, name, text.split(sought), substitute)),
  );
  return domain.result(lengthOf(args[0]) * Math.max(lengthOf(args[2]), 1), evaluate);
}

function insert({ name, args: [source, position, length, addition], context }: Invocation): Compiled {
  const domain = StringDomain.of([source, addition], name, context);
  const evaluate = strictly(
    [domain.read(source), asCount(position, context), asCount(length, context), domain.read(addition)],
    (text, start, count, added) => {
      if (start < 1 || start > characterCount(text)) return text;
      const rest = count < 0 ? '' : sliceCharacters(text, start - 1 + count);
      return joined(domain, name, [sliceCharacters(text, 0, start - 1), added, rest], '');
    },
  );
  return domain.result(totalLength([source, addition]), evaluate);
}

function substringIndex({ name, args: [source, delimiter, count], context }: Invocation): Compiled {
  const domain = StringDomain.of([source, delimiter], name, context, 'comparison');
  const evaluate = strictly(
    [domain.read(source), domain.read(delimiter), asCount(count, context)],
    (text, mark, wanted) => {
      if (mark === '' || wanted === 0) return '';
      const parts = text.split(mark);
      return (wanted > 0 ? parts.slice(0, wanted) : parts.slice(wanted)).join(mark);
    },
  );
  return domain.result(lengthOf(source), evaluate);
}

function element({ name, args: [index, ...choices], context }: Invocation): Compiled {
  const domain = StringDomain.of(choices, name, context);
  const position = asCount(index, context);
  const texts = choices.map((choice) => domain.read(choice));
  return domain.result(Math.max(...choices.map(lengthOf)), (row) => texts[(position(row) ?? 0) - 1]?.(row) ?? null);
}

function makeSet({ name, args: [mask, ...members], context }: Invocation): Compiled {
  const domain = StringDomain.of(members, name, context);
  const chosen = asBits(mask, context);
  const texts = members.map((member) => domain.read(member));
  return domain.result(totalLength(members) + members.length, (row) => {
    const bits = chosen(row);
    return bits === null
      ? null
      : joined(
          domain,
          name,
          texts.map((text, at) => ((bits >> BigInt(at)) & 1n ? text(row) : null)),
          ',',
        );
  });
}

function exportSet({ name, args: [mask, on, off, separator, count], context }: Invocation): Compiled {
  const domain = StringDomain.of(separator ? [on, off, separator] : [on, off], name, context);
  const evaluate = strictly(
    [
      asBits(mask, context),
      domain.read(on),
      domain.read(off),
      separator ? domain.read(separator) : () => ',',
      count ? asCount(count, context) : () => 64,
    ],
    (bits, set, clear, glue, wanted) => {
      const length = wanted < 0 || wanted > 64 ? 64 : wanted;
      return joined(
        domain,
        name,
        Array.from({ length }, (_, at) => ((bits >> BigInt(at)) & 1n ? set : clear)),
        glue,
      );
    },
  );
  return domain.result(64 * (Math.max(lengthOf(on), lengthOf(off)) + (separator ? lengthOf(separator) : 1)), evaluate);
}

function byteLength(unit: number): FunctionDefinition {
  return define(1, ({ args }) =>
    returning(
      INTEGER,
      strictly([asBytes(args[0])], (bytes) => bytes.length * unit),
      anyNullable(args),
    ),
  );
}

export const STRING_FUNCTIONS: FunctionTable = {
  CONCAT: define([1, Infinity], concat),
  CONCAT_WS: define([2, Infinity], concatWithSeparator),
  'UPPER UCASE': changeCase('upper'),
  'LOWER LCASE': changeCase('lower'),
  SUBSTRING: reshaping([2, 3], substring),
  LEFT: reshaping(2, (text, count) => substring(text, 1, count)),
  RIGHT: reshaping(2, (text, count) =>
    count <= 0 ? '' : sliceCharacters(text, Math.max(characterCount(text) - count, 0)),
  ),
  REVERSE: reshaping(1, reversed),
  TRIM: define([1, 2], trim),
  'LTRIM RTRIM': define(1, trim),
  'LPAD RPAD': define(3, pad),
  REPEAT: define(2, repeat),
  SPACE: define(1, repeat),
  REPLACE: define(3, replace),
  INSERT: define(4, insert),
  SUBSTRING_INDEX: define(3, substringIndex),
  ELT: define([2, Infinity], element),
  MAKE_SET: define([2, Infinity], makeSet),
  EXPORT_SET: define([3, 5], exportSet),
  'LENGTH OCTET_LENGTH': byteLength(1),
  BIT_LENGTH: byteLength(8),
  'CHAR_LENGTH CHARACTER_LENGTH': define(1, ({ name, args, context }) =>
    returning(
      INTEGER,
      strictly([StringDomain.of(args, name, context).read(args[0])], characterCount),
      anyNullable(args),
    ),
  ),
};
