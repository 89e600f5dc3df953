import type { Random } from '../../engine/io/random';
import { type Sort, TYPED_COLUMNS } from './typed-columns';

const list = (text: string): string[] => text.split(/\s+\|\s+/);

export const LITERALS: Record<Sort, string[]> = {
  int: list('0 | 1 | 2 | 3 | -1 | -3 | 10 | 64 | 255 | 1000 | 20240229 | 9223372036854775807 | TRUE | NULL'),
  number: list('0.5 | 1.5 | -2.5 | 0.001 | 123.456 | 1.10 | 1e0 | 2.5e0 | -1e20 | 99999999999999999999 | 0.0'),
  text: list(`'' | 'a' | 'A' | 'ab' | 'b ' | 'é' | ',' | 'o' | 'World' | '12' | '1e2' | '-1.5' | '枪' | 0x41 | 'red'`),
  date: list(`'2024-02-29' | '2023-01-31 10:20:30' | '2021-01-01 23:59:59.75' | '20200615' | '99-1-2' | '2023-02-30'
    | '2024-00-00' | DATE'2022-12-31' | TIMESTAMP'2020-02-29 01:02:03.04' | 20231005 | 20231005123456`),
  time: list(`'01:02:03' | '-1:30' | '2 03:04:05.678' | '123456' | '900:00:00' | TIME'10:11:12.5' | 1234 | '12:61:00'`),
  json: list(`'{"a": 1, "bb": {"c": [2, "x"]}}' | '[1, "abc", [2]]' | '1' | '"x"' | 'null' | '{}' | '[1,'`),
};

const WORDS: Record<string, string[]> = {
  cmp: list('= | <> | < | <= | > | >= | <=>'),
  small: list('0 | 1 | 2 | 3 | -1 | -2 | 5 | ti | NULL'),
  fsp: list('0 | 1 | 3 | 6'),
  unit: list('MICROSECOND | SECOND | MINUTE | HOUR | DAY | WEEK | MONTH | QUARTER | YEAR'),
  span: list('DAY_HOUR | DAY_SECOND | HOUR_MINUTE | MINUTE_SECOND | YEAR_MONTH | SECOND_MICROSECOND | DAY_MICROSECOND'),
  spanText: list(`'1 2' | '-1:30' | '2 03:04:05' | '1.5' | 7`),
  pattern: list(`'a%' | '%o%' | '_' | '%' | 'H_l%d' | '%\\\\%' | '1%' | '%e' | 'AB'`),
  regexp: list(`'^a' | '[0-9]+' | 'o.*o' | '^.$' | '(b|c)$' | '[[:space:]]' | '[[:<:]]w' | 'l{2}' | '\\\\.'`),
  format: list(
    `'%Y-%m-%d' | '%H:%i:%s.%f' | '%W %M %D %y' | '%a %b %e %c %j' | '%U %u %V %v %X %x %w' | '%r %T %l %k %%'`,
  ),
  path: list(`'$' | '$.a' | '$[0]' | '$[1][0]' | '$.bb.c' | '$.a[5]' | '$.*' | '$[*]' | '$**.c' | '$.z' | '$[3]'`),
};

/** Forms that give each sort of value. A name in braces is a sort, `any` for any one, or a list in `WORDS`. */
const FORMS: Record<Sort, string[]> = {
  int: list(`({any} {cmp} {any}) | ({text} {cmp} {text}) | ({number} {cmp} {int}) | ({date} {cmp} {date}) | ({time} {cmp} {time})
    | ({json} {cmp} {any}) | ({int} + {int}) | ({int} - {int}) | ({int} * {int}) | ({number} DIV {int}) | ({int} DIV {int}) | ({int} % {int})
    | (-{int}) | (~{int}) | ({int} & {int}) | ({int}|{int}) | ({int} ^ {int}) | ({int} << {small}) | ({int} >> {small})
    | (NOT {any}) | ({any} AND {any}) | ({any} OR {any}) | ({int} XOR {int}) | ({any} IS NULL) | ({any} IS NOT TRUE) | ({any} IS FALSE)
    | ({number} BETWEEN {int} AND {number}) | ({text} NOT BETWEEN {text} AND {text}) | ({date} BETWEEN {date} AND {date})
    | ({int} IN ({int}, {number})) | ({text} NOT IN ({text}, {text})) | ({date} IN ({date}, {date}))
    | (({int}, {text}) {cmp} ({int}, {text})) | (({int}, {int}) IN (({int}, {int}), (1, 2)))
    | ({text} LIKE {pattern}) | ({text} REGEXP {regexp}) | CAST({any} AS SIGNED) | CAST({any} AS UNSIGNED)
    | ABS({int}) | SIGN({number}) | ROUND({int}, {small}) | TRUNCATE({int}, {small}) | BIT_COUNT({int}) | CRC32({text})
    | IF({any}, {int}, {int}) | IFNULL({int}, {int}) | NULLIF({int}, {int}) | LEAST({int}, {int}) | INTERVAL({int}, 1, 10, 100)
    | LENGTH({any}) | CHAR_LENGTH({any}) | ASCII({text}) | ORD({text}) | LOCATE({text}, {text}) | LOCATE({text}, {text}, {small})
    | INSTR({text}, {text}) | STRCMP({text}, {text}) | FIELD({text}, {text}, {text}) | FIND_IN_SET({text}, {text}) | COERCIBILITY({any})
    | YEAR({date}) | MONTH({date}) | DAY({date}) | QUARTER({date}) | DAYOFWEEK({date}) | WEEKDAY({date}) | DAYOFYEAR({date})
    | WEEK({date}, {small}) | YEARWEEK({date}, {small}) | WEEKOFYEAR({date}) | TO_DAYS({date}) | TO_SECONDS({date})
    | HOUR({time}) | MINUTE({date}) | SECOND({time}) | MICROSECOND({time}) | TIME_TO_SEC({time}) | EXTRACT({unit} FROM {date})
    | EXTRACT({span} FROM {date}) | DATEDIFF({date}, {date}) | TIMESTAMPDIFF({unit}, {date}, {date}) | PERIOD_ADD(202401, {small})
    | JSON_LENGTH({json}) | JSON_DEPTH({json}) | JSON_VALID({any}) | JSON_CONTAINS({json}, {json}) | JSON_STORAGE_SIZE({json})
    | JSON_CONTAINS_PATH({json}, 'one', {path}, {path})`),
  number:
    list(`({number} + {number}) | ({number} - {int}) | ({number} * {number}) | ({number} / {number}) | ({int} / {int})
    | ({number} % {number}) | ({any} + 0) | (-{number}) | ABS({number}) | FLOOR({number}) | CEILING({number}) | ROUND({number})
    | ROUND({number}, {small}) | TRUNCATE({number}, {small}) | SQRT({number}) | POW({number}, 2) | RADIANS({number})
    | CAST({any} AS DECIMAL(8,2)) | CAST({number} AS DECIMAL) | IF({int}, {number}, {int}) | COALESCE({number}, {int})
    | NULLIF({number}, {int}) | GREATEST({number}, {int}) | CASE {int} WHEN {int} THEN {number} WHEN {number} THEN {int} END
    | CASE WHEN {int} THEN {int} ELSE {number} END | UNIX_TIMESTAMP({date})`),
  text: list(`CONCAT({any}, {any}) | CONCAT_WS({text}, {text}, {any}) | UPPER({text}) | LOWER({text}) | REVERSE({text})
    | LEFT({text}, {small}) | RIGHT({text}, {small}) | SUBSTRING({text}, {small}) | SUBSTRING({text}, {small}, {small})
    | TRIM({text}) | RTRIM({text}) | TRIM(LEADING {text} FROM {text}) | LPAD({text}, {small}, {text}) | RPAD({text}, {small}, {text})
    | REPEAT({text}, {small}) | SPACE({small}) | REPLACE({text}, {text}, {text}) | INSERT({text}, {small}, {small}, {text})
    | SUBSTRING_INDEX({text}, {text}, {small}) | ELT({small}, {text}, {text}) | MAKE_SET({int}, {text}, {text})
    | EXPORT_SET({int}, 'y', 'n', '', {small}) | HEX({any}) | UNHEX(HEX({text})) | BIN({int}) | CONV({text}, 16, -10) | CHAR({int})
    | QUOTE({text}) | FORMAT({number}, {small}) | SOUNDEX({text}) | MD5({any}) | SHA2({text}, 256) | TO_BASE64({text}) | INET_NTOA({int})
    | CAST({any} AS CHAR) | CAST({text} AS CHAR(2)) | CAST({any} AS BINARY) | CAST({text} AS BINARY(4)) | CONVERT({text} USING latin1)
    | CONVERT({text} USING gbk) | (CAST({text} AS CHAR) COLLATE utf8mb4_unicode_ci) | COLLATION({any}) | IF({int}, {text}, {any})
    | COALESCE({text}, {any}) | NULLIF({text}, {text}) | GREATEST({text}, {text}) | CASE {text} WHEN {text} THEN {text} ELSE {text} END
    | DATE_FORMAT({date}, {format}) | TIME_FORMAT({time}, {format}) | DAYNAME({date}) | MONTHNAME({date})
    | JSON_TYPE({json}) | JSON_UNQUOTE({json}) | JSON_QUOTE({text}) | JSON_PRETTY({json})`),
  date: list(`CAST({date} AS DATE) | CAST({date} AS DATETIME({fsp})) | DATE({date}) | TIMESTAMP({date}) | TIMESTAMP({date}, {time})
    | ({date} + INTERVAL {small} {unit}) | ({date} - INTERVAL {spanText} {span}) | ADDDATE({date}, {small}) | ADDTIME({date}, {time})
    | LAST_DAY({date}) | FROM_DAYS({int}) | MAKEDATE(2023, {int}) | FROM_UNIXTIME({number}) | CONVERT_TZ({date}, '+00:00', '+05:30')
    | STR_TO_DATE(DATE_FORMAT({date}, '%d/%m/%Y %r'), '%d/%m/%Y %r') | STR_TO_DATE({date}, '%Y-%m-%d') | IFNULL({date}, {date})
    | LEAST({date}, {date})`),
  time: list(`CAST({time} AS TIME({fsp})) | TIME({date}) | TIME({time}) | SEC_TO_TIME({number}) | MAKETIME({int}, 5, {number})
    | ADDTIME({time}, {time}) | SUBTIME({time}, {time}) | TIMEDIFF({time}, {time}) | TIMEDIFF({date}, {date}) | COALESCE({time}, {time})`),
  json: list(`CAST({any} AS JSON) | CAST({json} AS JSON) | JSON_EXTRACT({json}, {path}) | JSON_EXTRACT({json}, {path}, {path})
    | JSON_ARRAY({any}, {any}) | JSON_OBJECT({text}, {any}, 'k', {json}) | JSON_SET({json}, {path}, {any}) | JSON_INSERT({json}, {path}, 1)
    | JSON_REPLACE({json}, {path}, {text}) | JSON_REMOVE({json}, {path}) | JSON_ARRAY_APPEND({json}, {path}, {int})
    | JSON_ARRAY_INSERT({json}, {path}, {int}) | JSON_MERGE_PRESERVE({json}, {json}) | JSON_MERGE_PATCH({json}, {json})
    | JSON_KEYS({json}) | JSON_SEARCH({json}, 'all', {pattern})`),
};

const SORTS = Object.keys(FORMS) as Sort[];

export interface ExpressionShape {
  depth: number;
  /** How often an operand is of a sort that its place does not call for. */
  misfits: number;
}

/** An expression over the columns of `TYPED_COLUMNS`. */
export function randomExpression(
  random: Random,
  { depth, misfits }: ExpressionShape,
  sort = random.pick([...SORTS, 'int', 'text'] as Sort[]),
): string {
  if (depth === 0) {
    const columns = Object.keys(TYPED_COLUMNS).filter((name) => TYPED_COLUMNS[name].sort === sort);
    return random.pick(random.chance(0.55) ? columns : LITERALS[sort]).replace(/^-.*/, '($&)');
  }
  return random.pick(FORMS[sort]).replace(/\{(\w+)\}/g, (_, name: string) => {
    if (name in WORDS) return random.pick(WORDS[name]);
    const operandSort = name === 'any' || random.chance(misfits) ? random.pick(SORTS) : (name as Sort);
    return randomExpression(random, { depth: random.chance(0.5) ? depth - 1 : 0, misfits }, operandSort);
  });
}
