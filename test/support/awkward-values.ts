const list = (text: string): string[] => text.split(/\s+\|\s+/);

export const AWKWARD_TYPES =
  list(`TINYINT | INT UNSIGNED | BIGINT | BIGINT UNSIGNED | DECIMAL(5,2) | DECIMAL(30,10) UNSIGNED
  | FLOAT | DOUBLE(6,2) | BIT(7) | BIT(64) | YEAR | DATE | DATETIME | TIMESTAMP(2) NULL | TIME | TIME(4) | CHAR(3) | VARCHAR(8)
  | VARCHAR(4) CHARSET latin1 | VARCHAR(4) CHARSET utf8 | CHAR(4) CHARSET gbk | TINYTEXT | BINARY(3) | VARBINARY(4)
  | ENUM('a','bc','1') | SET('a','bc','1') | JSON`);

/** Values at and past the edges of those types. */
export const AWKWARD_VALUES =
  list(`0 | 1 | -1 | 3 | 69 | 70 | 128 | -129 | 1901 | 2156 | 1260 | 4294967296 | 9223372036854775808
  | -9223372036854775809 | 18446744073709551616 | 0.4 | 0.5 | -0.4 | 2.5 | 999.995 | 1.005 | 2.5e0 | 3.5e0 | -0.4e0 | 1e39 | 1e-50
  | 123456789.125e0 | 1/3 | '' | ' ' | '0' | '1' | ' 1' | '1 ' | '1x' | 'x' | '1.5' | '-1' | '1e2' | '1e' | '.5' | '+2' | '300x' | '1e400'
  | 'a' | 'BC' | 'a,bc' | 'a,z' | 'abc   ' | 'abcdefghi' | 'abcdefgh  ' | 'é' | '步枪' | 'a🙂b' | REPEAT('é', 200) | 0x41 | 0xff41 | b'101'
  | '2024-02-29' | '2023-02-29' | '2024-13-01' | '0000-00-00' | '2024-00-10' | '24-2-9' | '20240229' | '240229' | '2024/02/29 1.2.3'
  | '2024-02-29T10:11:12' | '2024-02-29 10:11:12Z' | '2024-02-29 23:59:59.9999995' | '2024-02-29 10' | '2024-02-29 25:00:00'
  | '2024-02-29x' | '1969-12-31 23:59:59' | '2038-01-19 03:14:08' | '9999-12-31 23:59:59.6' | '20240229101112.5' | 20240229
  | 20240229101112.56 | 20240230 | '10:11:12' | '10:11' | '-1 02:03:04.56789' | '839:00:00' | '10:61:00' | '101112' | '10:11:12x'
  | DATE'2024-02-29' | TIMESTAMP'2024-02-29 10:11:12.567' | '{"a": 1}' | '[1' | TRUE`);
