-- @title A row's bytes, in four formats
-- @title [zh] 一行数据的字节：四种行格式
-- @summary Length list, NULL bitmap, header and hidden columns
-- @summary [zh] 长度列表、NULL 位图、记录头和隐藏列

-- A row is stored as a record: its column values back to back, with a little bookkeeping in front. Here is one in
-- the COMPACT format. Select any field, and its bytes light up.
-- [zh] 一行数据以“记录”的形式存放：各列的值紧挨着排列，前面带有少量管理信息。这是一条 COMPACT 格式的记录。选中任
-- 一字段，它的字节就会高亮。
/* A */ CREATE TABLE compact_rows (id INT PRIMARY KEY, a VARCHAR(10), b VARCHAR(10) NOT NULL, c CHAR(10), d VARCHAR(10))
  CHARSET = ascii ROW_FORMAT = COMPACT;
/* A */ INSERT INTO compact_rows VALUES (1, 'aaaa', 'bbb', 'cc', 'd');
-- > 1 row affected
-- @open pages table=compact_rows key=1

-- A record is read outwards from its origin. To the right come the key, two hidden columns (`DB_TRX_ID` and
-- `DB_ROLL_PTR`) and the values. To the left come a 5-byte header, a bitmap of NULLs, and the lengths of the
-- VARCHARs in reverse: `01 03 04` for `d`, `b` and `a`. The key 1 is stored as `80 00 00 01`: with the sign bit
-- flipped, bytes sort as numbers do.
-- [zh] 记录从“原点”向两侧读取。右侧依次是主键、两个隐藏列（`DB_TRX_ID` 和 `DB_ROLL_PTR`）以及各列的值。左侧依次是 5 字节的记录头、NULL 位图和逆序排列的 VARCHAR 长度：`01 03 04` 分别对应 `d`、`b`、`a`。主键 1 存为 `80 00 00 01`：
-- 符号位取反后，按字节排序就等于按数值排序。
-- @open pages table=compact_rows key=1

-- A NULL takes no room but its bit. Three columns can be NULL, and the bitmap `06` marks the second and third of
-- them. The length list has shrunk to `03 04`.
-- [zh] NULL 除了一个标志位之外不占空间。可为 NULL 的列有三个，位图 `06` 标记了其中的第二、第三个。长度列表缩短为 `03 04`。
/* A */ INSERT INTO compact_rows VALUES (2, 'eeee', 'fff', NULL, NULL);
-- > 1 row affected
-- @open pages table=compact_rows key=2

-- REDUNDANT is the original format. Its header takes 6 bytes, and it lists where every field ends, even those of
-- fixed size. The top bit of an entry means NULL, and the NULL in the CHAR(10) still fills ten bytes.
-- [zh] REDUNDANT 是最早的行格式。它的记录头占 6 字节，并且列出每个字段的结束位置，定长字段也不例外。每一项的最高位
-- 表示 NULL，而 CHAR(10) 列即使为 NULL 也仍占十个字节。
/* A */ CREATE TABLE redundant_rows (PRIMARY KEY (id)) CHARSET = ascii ROW_FORMAT = REDUNDANT SELECT * FROM compact_rows;
-- > 2 rows affected
-- @open pages table=redundant_rows key=2

-- DYNAMIC, the default, gives this row the same layout as COMPACT. The two differ only in how they store long
-- values, which is the subject of the lesson on overflow.
-- [zh] 默认的 DYNAMIC 格式下，这一行的布局与 COMPACT 完全相同。两者只在长值的存放方式上有区别，详见“溢出”一课。
/* A */ CREATE TABLE dynamic_rows (PRIMARY KEY (id)) CHARSET = ascii ROW_FORMAT = DYNAMIC SELECT * FROM compact_rows;
-- > 2 rows affected
-- @open pages table=dynamic_rows key=2

-- COMPRESSED keeps DYNAMIC records, but packs each page with zlib: here into 4 KiB. The record that you see is the
-- unpacked copy, which exists only in memory.
-- [zh] COMPRESSED 沿用 DYNAMIC 的记录格式，但用 zlib 压缩每一页，这里压到 4 KiB。你看到的记录来自解压后的副本，它
-- 只存在于内存中。
/* A */ CREATE TABLE compressed_rows (PRIMARY KEY (id)) CHARSET = ascii KEY_BLOCK_SIZE = 4 SELECT * FROM compact_rows;
-- > 2 rows affected
-- @open pages table=compressed_rows key=2

-- Try it: create a table without a primary key, insert a row, and find the third hidden column, `DB_ROW_ID`.
-- [zh] 动手试试：建一张没有主键的表，插入一行，找到第三个隐藏列 `DB_ROW_ID`。
