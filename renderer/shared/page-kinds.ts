import type { PageKind } from '../../engine/inspect/page-kind';
import { defineMessages } from './messages';

/** Every view shows a kind of page in this colour, and with its letter or name. Kinds that share a colour are kin. */
export const PAGE_KINDS: Record<PageKind, { colour: string; glyph: string }> = {
  leaf: { colour: 'var(--blue)', glyph: 'L' },
  branch: { colour: 'var(--purple)', glyph: 'B' },
  overflow: { colour: 'var(--teal)', glyph: 'V' },
  definition: { colour: 'var(--green)', glyph: 'S' },
  undo: { colour: 'var(--orange)', glyph: 'U' },
  rollbackSegment: { colour: 'var(--brown)', glyph: 'R' },
  spaceHeader: { colour: 'var(--green)', glyph: 'H' },
  descriptors: { colour: 'var(--green)', glyph: 'X' },
  inodes: { colour: 'var(--yellow)', glyph: 'I' },
  bitmap: { colour: 'var(--pink)', glyph: 'M' },
  changeBuffer: { colour: 'var(--pink)', glyph: 'C' },
  transactions: { colour: 'var(--green)', glyph: 'T' },
  dictionary: { colour: 'var(--green)', glyph: 'D' },
  doublewrite: { colour: 'var(--grey)', glyph: 'W' },
  encrypted: { colour: 'var(--text-muted)', glyph: 'E' },
  unknown: { colour: 'var(--text-muted)', glyph: '?' },
  unused: { colour: 'var(--border-strong)', glyph: '·' },
};

export const kindName = defineMessages<PageKind>({
  leaf: ['Leaf', '叶子页'],
  branch: ['Branch', '非叶子页'],
  overflow: ['Overflow', '溢出页'],
  definition: ['Definition (SDI)', '表定义（SDI）'],
  undo: ['Undo', 'undo 页'],
  rollbackSegment: ['Rollback segment', '回滚段'],
  spaceHeader: ['Space header', '表空间头'],
  descriptors: ['Extent descriptors', '区描述符'],
  inodes: ['Inodes', 'INODE 页'],
  bitmap: ['Change buffer bitmap', '变更缓冲位图'],
  changeBuffer: ['Change buffer', '变更缓冲'],
  transactions: ['Transaction system', '事务系统'],
  dictionary: ['Dictionary header', '数据字典头'],
  doublewrite: ['Doublewrite', '双写缓冲'],
  encrypted: ['Encrypted', '已加密'],
  unknown: ['Unknown', '未知'],
  unused: ['Never written', '从未写入'],
});

export const kindNote = defineMessages<PageKind>({
  leaf: [
    'The bottom level of a B+tree: whole rows in a clustered index, keys in a secondary one.',
    'B+ 树的最底层：聚簇索引在此存放整行，二级索引存放键。',
  ],
  branch: [
    'An upper level of a B+tree: each record is a key and the child page that starts with it.',
    'B+ 树的上层：每条记录是一个键，以及从该键开始的子页。',
  ],
  overflow: [
    'Part of a value too long for its record, which keeps a 20-byte pointer to it.',
    '记录放不下的长值的一部分，记录里只留一个 20 字节的指针。',
  ],
  definition: [
    "MySQL 8 keeps each table's definition in its own file, as compressed JSON in a small B+tree.",
    'MySQL 8 把表定义以压缩的 JSON 存在表自己文件里的一棵小 B+ 树中。',
  ],
  undo: [
    'What is needed to take changes back, and to rebuild older versions of rows for read views.',
    '用于撤销修改，也用于为读视图重建行的旧版本。',
  ],
  rollbackSegment: [
    'Slots for the undo logs of running transactions, and the history list of committed ones.',
    '存放活跃事务 undo 日志的槽，以及已提交事务的历史链表。',
  ],
  spaceHeader: [
    "Page 0: the tablespace's size and lists, and the descriptors of its first extents.",
    '第 0 页：表空间的大小和各链表，以及最前面那些区的描述符。',
  ],
  descriptors: [
    'Says for each of the following extents who owns it and which of its pages are in use.',
    '记录其后每个区属于谁、其中哪些页在使用。',
  ],
  inodes: [
    'One entry for each segment: its single pages and its three lists of extents.',
    '每个段一项：它的零散页和三条区链表。',
  ],
  bitmap: [
    'Four bits a page: how much room a secondary leaf has, and whether changes wait for it.',
    '每页四位：二级索引叶子页还剩多少空间，是否有等待合并的变更。',
  ],
  changeBuffer: [
    'A B+tree of changes to secondary leaves that were not in memory, merged when they are read.',
    '一棵 B+ 树，暂存对不在内存中的二级索引叶子页的修改，读入该页时合并。',
  ],
  transactions: [
    'The transaction id counter, where each rollback segment is, and where the doublewrite buffer is.',
    '事务 id 计数器、各回滚段的位置，以及双写缓冲的位置。',
  ],
  dictionary: [
    'The id counters, and the roots of the four tables that describe all others.',
    '各种 id 计数器，以及描述其他所有表的四张系统表的根页。',
  ],
  doublewrite: [
    'A page is written here before its own place, so that a torn write can be mended.',
    '页先写到这里再写回原位，这样写了一半的页可以修复。',
  ],
  encrypted: ['Only the file header is readable without the key.', '没有密钥，只能读出文件头。'],
  unknown: ['FIL_PAGE_TYPE holds no type that InnoDB writes.', 'FIL_PAGE_TYPE 不是 InnoDB 会写入的任何类型。'],
  unused: [
    'The file has room for this page, but nothing has been written to it.',
    '文件为此页留了位置，但还没有写入任何内容。',
  ],
});
