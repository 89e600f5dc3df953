import { defineMessages } from '../../shared/messages';

export const t = defineMessages({
  title: ['Locks', '锁'],
  now: ['Now', '当前'],
  deadlocks: ['Deadlocks ({n})', '死锁（{n}）'],
  noLocks: ['Nobody holds a lock', '没有事务持有锁'],
  noLocksHint: [
    'Locks last until their transaction ends. In the console, run BEGIN and then an UPDATE or a SELECT … FOR UPDATE.',
    '锁会一直保持到事务结束。请在控制台中执行 BEGIN，再执行 UPDATE 或 SELECT … FOR UPDATE。',
  ],
  noDeadlocks: ['No deadlock since the engine started', '引擎启动以来没有发生死锁'],
  noDeadlocksHint: [
    'To make one: in transactions on A and B, update one row each, and then each update the row of the other.',
    '制造一个死锁：在 A 和 B 的事务中各更新一行，然后各自去更新对方的那一行。',
  ],
  showBeside: ['Show the console beside', '并排显示控制台'],

  holders: ['Transactions', '事务'],
  trx: ['trx {id}', '事务 {id}'],
  noId: ['no id yet', '尚无 id'],
  weight: [
    'weight {weight} = {undo} undo + {locks} lock structures',
    '权重 {weight} = {undo} 条 undo + {locks} 个锁结构',
  ],
  weightHint: ['In a deadlock the lighter transaction is rolled back', '发生死锁时，权重较小的事务会被回滚'],
  recordLocks: ['{count} record lock | {count} record locks', '{count} 个记录锁'],
  implicit: [
    'Rows that it inserted are locked implicitly, by the transaction id in them, and appear here once somebody else wants one.',
    '它插入的行由行内的事务 id 隐式加锁，只有当别的事务请求时才会显示在这里。',
  ],
  waitsFor: ['Who waits for whom', '等待关系'],
  waitsSentence: ['wants {wanted}.', '请求 {wanted}。'],
  blockedByHeld: ['holds {held}.', '持有 {held}。'],
  blockedByQueued: ['is ahead in the queue, for {held}.', '排在前面，正在请求 {held}。'],

  page: ['page {page}', '页 {page}'],
  morePages: ['Locks on {count} more pages are not drawn.', '另有 {count} 个页上的锁未画出。'],
  run: ['{count} more', '另 {count} 条'],
  supremum: ['supremum', 'supremum'],
  supremumHint: ['The end of the page: a lock here covers only the gap', '页的末尾：这里的锁只覆盖间隙'],
  deleteMarked: ['delete-marked', '已标记删除'],
  waiting: ['waits', '等待中'],
  granted: ['granted', '已获得'],
  legendRecord: ['record', '记录'],
  legendGap: ['gap before it', '之前的间隙'],
  legendWaiting: ['waiting', '等待中'],
  legendInsert: ['insert intention', '插入意向'],
  showRecord: ['Show the record', '查看记录'],
  showHolder: ['Go to connection {name}', '转到连接 {name}'],

  S: ['a shared', '共享'],
  X: ['an exclusive', '排他'],
  tableLock: ['an {mode} lock on the table {table}', '表 {table} 上的 {mode} 锁'],
  'next-key': [
    '{mode} next-key lock on {key} and the gap before it in {index}',
    '{index} 中 {key} 及其之前间隙上的{mode}临键锁',
  ],
  gap: ['{mode} lock on the gap before {key} in {index}', '{index} 中 {key} 之前间隙上的{mode}间隙锁'],
  record: ['{mode} lock on the record {key} in {index}', '{index} 中记录 {key} 上的{mode}锁'],
  'insert-intention': [
    'an insert intention on the gap before {key} in {index}',
    '{index} 中 {key} 之前间隙上的插入意向锁',
  ],
  lastGap: [
    "{mode} lock on the gap after the page's last record in {index}",
    '{index} 中该页最后一条记录之后间隙上的{mode}锁',
  ],
  lastGapInsert: [
    "an insert intention on the gap after the page's last record in {index}",
    '{index} 中该页最后一条记录之后间隙上的插入意向锁',
  ],
  runOfKeys: ['each of {count} records', '{count} 条记录中的每一条'],

  why_intention: ['It announces record locks in the table.', '它表明事务将在该表中加记录锁。'],
  'why_auto-increment': [
    "It keeps one statement's AUTO_INCREMENT values consecutive.",
    '它保证同一条语句的 AUTO_INCREMENT 值连续。',
  ],
  why_scan: [
    'A locking read, UPDATE or DELETE passed over the record, whether or not it matched.',
    '锁定读、UPDATE 或 DELETE 扫描到了这条记录，无论它是否满足条件。',
  ],
  'why_exact-key': [
    'The search named this very key, so the gap before it needs no lock.',
    '查找条件恰好就是这个键，因此无需锁住它之前的间隙。',
  ],
  'why_range-end': [
    'It is the first record past the search: closing the gap keeps phantoms out.',
    '这是查找范围之外的第一条记录：锁住间隙可以防止幻读。',
  ],
  'why_row-of-entry': [
    'The row was reached through a secondary index, and is locked along with its entry.',
    '该行是通过二级索引找到的，因此与索引记录一起被锁定。',
  ],
  'why_duplicate-check': [
    'An insert checked the key for duplicates, and the answer must stay true.',
    '插入时检查了键是否重复，而检查结果必须保持不变。',
  ],
  'why_foreign-key-check': [
    'A foreign key was checked here, and the answer must stay true.',
    '这里做过外键检查，而检查结果必须保持不变。',
  ],
  why_cascade: ["A foreign key's action changes this row.", '外键的级联操作要修改这一行。'],
  why_written: [
    'The holder wrote this record. Its implicit lock was made explicit when somebody asked for the record.',
    '持有者写过这条记录；当有事务请求该记录时，隐式锁被转换成了显式锁。',
  ],
  why_change: ['The holder had to wait before it could change the record.', '持有者必须先等待，才能修改这条记录。'],
  why_insert: [
    'An insert falls into a gap that another transaction had locked.',
    '插入的位置落在另一个事务锁住的间隙里。',
  ],
  why_inherited: [
    'It was passed on by a neighbour that was inserted, removed or moved to another page.',
    '相邻记录被插入、删除或移到别的页时，这把锁被继承了过来。',
  ],

  deadlockOf: ['{time}: {parties}', '{time}：{parties}'],
  chooseDeadlock: ['Deadlock', '死锁'],
  steps: ['How it formed', '形成过程'],
  stepHolds: ['holds {lock}.', '持有 {lock}。'],
  stepQueued: ['is queued for {lock}.', '正在排队请求 {lock}。'],
  stepWaits: ['asks for {lock}, and must wait for {next}.', '请求 {lock}，必须等待 {next}。'],
  stepCloses: [
    'asks for {lock}. It would wait for {next}, which closes the cycle.',
    '请求 {lock}。它需要等待 {next}，等待关系由此成环。',
  ],
  stepVictim: [
    'is rolled back with error 1213, and its locks are released.',
    '被回滚并收到错误 1213，它的锁随之释放。',
  ],
  victimLighter: [
    'InnoDB weighs the transaction that closed the cycle against the one that waits for it, and takes the lighter. {weights}.',
    'InnoDB 比较形成环的事务与直接等待它的事务，回滚权重较小者：{weights}。',
  ],
  victimTie: [
    'The two that InnoDB weighs are equal ({weights}), so it takes the one that closed the cycle.',
    'InnoDB 比较的两个事务权重相同（{weights}），因此回滚形成环的那一个。',
  ],
  rolledBack: ['rolled back', '已回滚'],
});
