import { defineMessages } from '../messages';

export const t = defineMessages({
  diagram: ["The page's bytes, in order of position", '页内字节，按位置排列'],
  trueScale: ['To scale', '按比例'],
  origin: ["The record's origin, {n}: pointers to the record point here", '记录的原点 {n}：指向记录的指针都指向这里'],
  hex: ['Bytes', '字节'],
  fields: ['Fields', '字段'],
  bytes: ['{n} byte | {n} bytes', '{n} 字节'],
  byteRange: ['{n} byte at {start} | {n} bytes at {start}', '偏移 {start}，共 {n} 字节'],
  chain: ['Records in key order, by directory group', '按键序排列的记录，按目录分组'],
  slot: ['slot {n}', '槽 {n}'],
  owns: [
    "Directory slot {slot} points to this group's last record, which owns {n}",
    '目录槽 {slot} 指向本组最后一条记录，它拥有 {n} 条',
  ],
  garbageList: ['garbage list', '垃圾链表'],
  deleteMarked: ['delete-marked', '已标记删除'],
  tree: ['B+tree', 'B+ 树'],
  page: ['page {n}', '页 {n}'],
  level: ['level {n}', '第 {n} 层'],
  records: ['{n} record | {n} records', '{n} 条记录'],
  more: ['{n} more', '另有 {n} 页'],
  dirty: ['dirty', '脏页'],
  tablespace: ['Tablespace', '表空间'],
  changed: ['changed', '有变化'],
  nothingToRead: ['No tablespace to show', '没有可显示的表空间'],
  nothingToReadHint: [
    'Open a data directory, or drop an .ibd file on the window.',
    '请打开一个数据目录，或把 .ibd 文件拖进窗口。',
  ],
});
