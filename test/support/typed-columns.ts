export type Sort = 'int' | 'number' | 'text' | 'date' | 'time' | 'json';

export interface TypedColumn {
  type: string;
  sort: Sort;
  /** Literals that the column takes in strict mode, its extremes among them. */
  values: string[];
}

const column = (type: string, sort: Sort, values: string): TypedColumn => ({ type, sort, values: values.split(' | ') });

/** One column of every type. */
export const TYPED_COLUMNS: Record<string, TypedColumn> = {
  ti: column('TINYINT', 'int', '0 | 3 | -2 | 127 | -128'),
  tu: column('TINYINT UNSIGNED', 'int', '1 | 0 | 255 | 7'),
  si: column('SMALLINT', 'int', '12 | -32768 | 32767 | -1'),
  mi: column('MEDIUMINT', 'int', '-8388608 | 8388607 | 4 | 0'),
  i: column('INT', 'int', '5 | -7 | 0 | 2147483647 | -2147483648'),
  iz: column('INT(5) ZEROFILL', 'int', '42 | 0 | 4294967295'),
  bi: column('BIGINT', 'int', '2 | 9007199254740993 | -9223372036854775808 | 9223372036854775807 | -30'),
  bu: column('BIGINT UNSIGNED', 'int', '18446744073709551615 | 0 | 6 | 9223372036854775808'),
  bt: column('BIT(10)', 'int', '0 | 1023 | 65 | 2'),
  yr: column('YEAR', 'int', '2024 | 1901 | 0 | 2155'),
  de: column('DECIMAL(12,3)', 'number', '1.5 | -2.345 | 0 | 999999999.999 | -0.5'),
  dw: column('DECIMAL(40,12)', 'number', '-1234567890123456789012345678.123456789012 | 0.000000000001 | 2.5 | 10'),
  fl: column('FLOAT', 'number', '1.1 | -2.5 | 0 | 3e38 | 123456.7'),
  fx: column('FLOAT(8,2)', 'number', '1.1 | -99.99 | 0.5'),
  db: column('DOUBLE', 'number', '2.5 | -0.125 | 1e100 | 0 | 3.5 | 1e-7'),
  ch: column('CHAR(6)', 'text', "'ab' | '' | 'É ' | '12' | '步枪'"),
  vc: column('VARCHAR(30)', 'text', "'Hello, World' | 'a ' | '' | '🙂ß' | '3.7x' | ' 10'"),
  vb: column('VARCHAR(20) COLLATE utf8mb4_bin', 'text', "'A' | 'a' | 'é' | 'a,b,c'"),
  la: column('VARCHAR(10) CHARSET latin1', 'text', "'Åsa' | 'abc' | '€5' | 'Z'"),
  tx: column('TEXT', 'text', "'the quick brown fox' | '2024-02-29' | '-4' | ''"),
  bn: column('BINARY(3)', 'text', "'ab' | 0x00ff10 | '1'"),
  bl: column('BLOB', 'text', "'abc' | '' | 0xc3a9"),
  en: column("ENUM('red','green','10')", 'text', "'red' | 'green' | '10'"),
  st: column("SET('a','b','c')", 'text', "'a,c' | '' | 'b'"),
  da: column('DATE', 'date', "'2024-02-29' | '1000-01-01' | '9999-12-31' | '2021-01-03'"),
  dt: column('DATETIME', 'date', "'2023-12-31 23:59:59' | '2000-01-01 00:00:00' | '1969-07-20 20:17:40'"),
  df: column('DATETIME(4)', 'date', "'2024-03-31 12:00:00.5' | '1999-12-31 23:59:59.9999' | '2024-02-29'"),
  ts: column(
    'TIMESTAMP(2) NULL',
    'date',
    "'1970-01-01 00:00:01' | '2038-01-19 03:14:07.99' | '2020-06-15 08:30:00.25'",
  ),
  tm: column('TIME', 'time', "'12:34:56' | '-838:59:59' | '00:00:00' | '100:00:01'"),
  tf: column('TIME(3)', 'time', "'-00:00:01.5' | '23:59:59.999' | '01:02:03.004'"),
  js: column('JSON', 'json', `'{"a": [1, 2.5, "x"], "bb": {"c": null}}' | '[1, [2, 3], true]' | '"abc"' | '7'`),
};

export const COLUMN_DEFINITIONS = Object.entries(TYPED_COLUMNS)
  .map(([name, { type }]) => `${name} ${type}`)
  .join(', ');

/** Row n has each column's nth value, going round; the last of seven is all NULL. */
const SAMPLE_ROWS = Array.from({ length: 7 }, (_, row) =>
  Object.values(TYPED_COLUMNS).map(({ values }) => (row === 6 ? 'NULL' : values[row % values.length])),
);

export const SAMPLE_TABLE = [
  `CREATE TABLE sample (id INT PRIMARY KEY, ${COLUMN_DEFINITIONS})`,
  `INSERT INTO sample VALUES ${SAMPLE_ROWS.map((row, id) => `(${id}, ${row.join(', ')})`).join(', ')}`,
];
