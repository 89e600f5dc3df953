/** Definitions that between them use every type, attribute and option that a .frm file records. */
export const TABLE_DEFINITIONS = {
  single: '(a INT)',
  keyed:
    '(id INT PRIMARY KEY, b BIGINT NOT NULL, v VARCHAR(100) NOT NULL, n VARCHAR(2000), KEY by_b (b), UNIQUE KEY (v))',
  integers: `(a TINYINT DEFAULT -128, b SMALLINT UNSIGNED DEFAULT 65535, c MEDIUMINT(4) ZEROFILL DEFAULT 7, d INT NOT NULL DEFAULT '-5',
    e BIGINT DEFAULT -9223372036854775808, f BIGINT UNSIGNED DEFAULT 18446744073709551615, g BOOL DEFAULT TRUE, h SERIAL, i INT DEFAULT 0x10, j INT DEFAULT 1.6)`,
  fractions: `(a DECIMAL, b DECIMAL(12,3) DEFAULT -1.5, c DECIMAL(65,30) UNSIGNED NOT NULL, d FLOAT DEFAULT 1.25, e FLOAT(7,2) ZEROFILL DEFAULT 3,
    f DOUBLE DEFAULT 1e100, g DOUBLE(10,4), h FLOAT(30), i REAL, j NUMERIC(5) ZEROFILL DEFAULT 2, KEY (b, d))`,
  bits: "(a BIT, b BIT(9) DEFAULT b'101', c BIT(64) NOT NULL DEFAULT 5, d YEAR DEFAULT 1999, e YEAR NOT NULL, KEY (b), KEY (d))",
  times: `(a DATE DEFAULT '2020-02-29', b TIME DEFAULT '-01:02:03', c TIME(3), d DATETIME DEFAULT CURRENT_TIMESTAMP, e DATETIME(6) NOT NULL DEFAULT '2001-01-01 01:01:01.5',
    f TIMESTAMP NULL, g TIMESTAMP(2) NOT NULL DEFAULT NOW(2) ON UPDATE NOW(2), h TIMESTAMP DEFAULT '2011-11-11 11:11:11', i DATETIME ON UPDATE CURRENT_TIMESTAMP,
    j DATE NOT NULL, k DATETIME NOT NULL, l DATE DEFAULT 20200101, KEY (a, b, e, g))`,
  strings: `(a CHAR, b CHAR(10) DEFAULT 'né', c VARCHAR(300) DEFAULT 'it''s\\n\\\\', d BINARY(4) DEFAULT 'a', e VARBINARY(9) DEFAULT 'xy', f CHAR(3) CHARACTER SET latin1 DEFAULT 'é',
    g VARCHAR(5) CHARACTER SET gbk DEFAULT '页', h VARCHAR(5) BINARY, i NCHAR(2), j CHAR(0), k VARCHAR(8) COLLATE utf8mb4_unicode_ci DEFAULT 12, l CHAR(9) ASCII NOT NULL,
    KEY (b), KEY (c(10), b(3)), UNIQUE (e(2)), UNIQUE (l(4)), UNIQUE (l))`,
  blobs: `(a TINYTEXT, b TEXT NOT NULL, c MEDIUMTEXT CHARACTER SET utf8, d LONGTEXT COLLATE utf8mb4_bin, e TINYBLOB, f BLOB, g MEDIUMBLOB, h LONGBLOB, i JSON,
    j TEXT(70), k BLOB(70000), l JSON NOT NULL, KEY (b(20), f(9)), KEY (e(255)), PRIMARY KEY (h(3)))`,
  members: `(a ENUM('x','y ','it''s') DEFAULT 'Y', b ENUM('x','y','it''s') NOT NULL, c SET('a','bb','ccc') DEFAULT 'ccc,a', d ENUM('ÿ','b') CHARACTER SET latin1,
    e SET(${Array.from({ length: 40 }, (_, at) => `'m${at}'`)}) NOT NULL DEFAULT 'm39', f ENUM(${Array.from({ length: 300 }, (_, at) => `'m${at}'`)}) DEFAULT 'm299',
    g ENUM('2','1') DEFAULT 1, h ENUM('','a') COLLATE utf8mb4_bin, KEY (a, c))`,
  ordered:
    '(a INT, b INT NOT NULL, c INT NOT NULL, KEY (a), UNIQUE (a), UNIQUE (b), KEY USING BTREE (b, c), KEY h (c) USING HASH, CONSTRAINT PRIMARY KEY (c))',
  promoted: '(a INT, b INT NOT NULL, UNIQUE (a), UNIQUE KEY k (b))',
  commented: `(a INT COMMENT 'première', \`b \`\` 列\` INT, KEY (a) COMMENT 'on a') COMMENT 'a table'`,
  verbose: `(a INT) COMMENT '${'long '.repeat(60)}'`,
  tuned: `(a INT, KEY (a)) CHARSET latin1 COLLATE latin1_bin MIN_ROWS 2 MAX_ROWS 9 AVG_ROW_LENGTH 5 PACK_KEYS 0 STATS_PERSISTENT 0
    STATS_AUTO_RECALC 1 STATS_SAMPLE_PAGES 8 CHECKSUM 1 DELAY_KEY_WRITE 1 ROW_FORMAT REDUNDANT`,
  compact: '(a CHAR(9), b VARCHAR(9), c TEXT, KEY (a)) ROW_FORMAT=COMPACT CHARSET binary',
  compressed: '(a INT PRIMARY KEY, b INT, KEY (b) KEY_BLOCK_SIZE 2) KEY_BLOCK_SIZE=4',
  shared: '(a INT) TABLESPACE innodb_system',
  wide: `(${Array.from({ length: 200 }, (_, at) => `column_${at} INT`)}, ${Array.from({ length: 40 }, (_, at) => `KEY (column_${at}, column_100, column_101, column_102)`)})`,
  widest: `(${Array.from({ length: 900 }, (_, at) => `a_rather_long_column_name_${at} TINYINT`)})`,
};
