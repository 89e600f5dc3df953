-- @title What a commit promises
-- @title [zh] 提交的承诺：三种刷盘模式
-- @summary The three flush modes under a kill and a power cut
-- @summary [zh] 三种刷盘模式在强制终止和断电时的表现
-- @setting innodb_flush_log_at_timeout = 2700

-- Redo travels from the engine's memory to the operating system's cache, and from there to the disk.
-- `innodb_flush_log_at_trx_commit` says how far it must get before COMMIT returns. Normally the log is also flushed
-- each second; here that second lasts 45 minutes, so that you can look around.
-- [zh] redo 先从引擎的内存写到操作系统的缓存，再从那里落到磁盘。`innodb_flush_log_at_trx_commit` 决定 COMMIT 返回
-- 之前它必须走到哪一步。平时日志每秒还会刷盘一次；这里把“一秒”拉长到 45 分钟，方便你慢慢观察。
/* A */ CREATE TABLE receipt (id INT PRIMARY KEY, trial VARCHAR(30));
-- @open redo

-- In mode 1, the default, COMMIT waits for the disk. The row survives a power cut.
-- [zh] 默认的模式 1 下，COMMIT 会等待日志落盘。即使断电，这一行也还在。
-- @pause flush
-- @pause checkpoint
/* A */ SET GLOBAL innodb_flush_log_at_trx_commit = 1;
/* A */ INSERT INTO receipt VALUES (1, 'mode 1, power cut');
-- > 1 row affected
-- @power-cut
-- @restart
/* A */ SELECT * FROM receipt;
-- > | id | trial             |
-- > | 1  | mode 1, power cut |

-- In mode 2, COMMIT hands the log to the operating system, and does not wait. If only the engine dies, the system
-- still writes it, and the row survives.
-- [zh] 模式 2 下，COMMIT 把日志交给操作系统就返回，不再等待。如果只是引擎进程死掉，操作系统仍会把它写下去，这一行
-- 得以保留。
-- @pause flush
-- @pause checkpoint
/* A */ SET GLOBAL innodb_flush_log_at_trx_commit = 2;
/* A */ INSERT INTO receipt VALUES (2, 'mode 2, kill');
-- > 1 row affected
-- @kill
-- @restart
/* A */ SELECT * FROM receipt;
-- > | id | trial             |
-- > | 1  | mode 1, power cut |
-- > | 2  | mode 2, kill      |

-- A power cut takes the system's cache with it. Row 3 was acknowledged, and is gone.
-- [zh] 断电则会连操作系统的缓存一起带走。第 3 行已经确认提交，却丢失了。
-- @pause flush
-- @pause checkpoint
/* A */ SET GLOBAL innodb_flush_log_at_trx_commit = 2;
/* A */ INSERT INTO receipt VALUES (3, 'mode 2, power cut');
-- > 1 row affected
-- @power-cut
-- @restart
/* A */ SELECT * FROM receipt;
-- > | id | trial             |
-- > | 1  | mode 1, power cut |
-- > | 2  | mode 2, kill      |

-- In mode 0, COMMIT does not even leave the engine. Look at the bar: the commit has returned, and the flushed LSN
-- lags behind the current one.
-- [zh] 模式 0 下，COMMIT 时日志甚至不会离开引擎。看看底部的横条：提交已经返回，已刷盘的 LSN 却落后于当前 LSN。
-- @pause flush
-- @pause checkpoint
/* A */ SET GLOBAL innodb_flush_log_at_trx_commit = 0;
/* A */ INSERT INTO receipt VALUES (4, 'mode 0, kill');
-- > 1 row affected
-- @open redo

-- So a mere kill loses row 4.
-- [zh] 因此只要强制终止进程，第 4 行就丢了。
-- @kill
-- @restart
/* A */ SELECT * FROM receipt;
-- > | id | trial             |
-- > | 1  | mode 1, power cut |
-- > | 2  | mode 2, kill      |

-- No mode damages the table, or keeps half a transaction. Modes 0 and 2 trade the last second of commits for speed.
-- [zh] 任何模式都不会损坏表，也不会留下半个事务。模式 0 和 2 是用最后一秒内的提交来换取速度。
