import { defineMessages } from '../shared/messages';

export const t = defineMessages({
  summary: ['Recovered in {time}: {records} applied to {pages}.', '恢复用时 {time}：{records}被应用到 {pages}。'],
  summaryUndo: [
    '{n} unfinished transaction rolled back. | {n} unfinished transactions rolled back.',
    '回滚了 {n} 个未完成的事务。',
  ],
  summaryTorn: [
    '{n} torn page restored from the doublewrite buffer. | {n} torn pages restored from the doublewrite buffer.',
    '从 doublewrite 缓冲区恢复了 {n} 个残缺的页。',
  ],
  nothingToRedo: [
    'Nothing had to be redone: every logged change had reached the data files.',
    '无需重做：所有已记录的修改都已写入数据文件。',
  ],
  pauseToSeeRedo: ['To see redo at work, pause flush before you change rows.', '想看到重做，请在修改数据前暂停刷脏。'],
  report: ['Show the report', '查看报告'],
  title: ['What recovery did', '恢复过程'],
  checkpoint: ['Chose a checkpoint', '选择检查点'],
  checkpointText: [
    'Number {number} is the newest valid one. Everything before its LSN was already in the data files.',
    '最新的有效检查点是第 {number} 号。它的 LSN 之前的修改都已写入数据文件。',
  ],
  scan: ['Scanned the log', '扫描日志'],
  scanText: ['{groups}, in {size}, up to this LSN.', '到此 LSN 为止共有 {groups}，大小为 {size}。'],
  dropped: [
    'The last {size} were an incomplete one, and were dropped.',
    '最后 {size} 属于一个不完整的 mini-transaction，已被丢弃。',
  ],
  torn: ['Mended torn pages', '修复残缺的页'],
  tornText: [
    'These were half written, and came back from the doublewrite buffer:',
    '这些页只写了一半，已从 doublewrite 缓冲区恢复：',
  ],
  tornNone: ['No page was torn.', '没有残缺的页。'],
  redo: ['Redid the changes', '重做修改'],
  redoText: [
    'The log names {visited}. Recovery applied {applied} to {changed} of them, committed or not, and skipped {skipped} that the LSN of their page covered.',
    '日志涉及 {visited}。无论是否已提交，{applied}被应用到其中 {changed} 个页；另有 {skipped} 条已被页的 LSN 覆盖，因此跳过。',
  ],
  undo: ['Undid what was not committed', '撤销未提交的修改'],
  undoText: ['The undo logs showed these transactions as still active:', 'undo 日志显示这些事务仍处于活动状态：'],
  undoNone: ['The undo logs showed no active transaction.', 'undo 日志中没有活动事务。'],
  undoLine: ['trx {id}: {count} undo record | trx {id}: {count} undo records', '事务 {id}：{count} 条 undo 记录'],
});
