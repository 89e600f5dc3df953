import type jobsArea from '../../main/host/api/jobs';
import { areaClient } from './api';
import { defineMessages } from './messages';

export const jobs = areaClient<typeof jobsArea>('jobs');

export type JobName = Parameters<typeof jobs.step>[0]['job'];

export const t = defineMessages({
  flush: ['flush', '刷脏'],
  flushHint: ['Writes the oldest dirty pages to the data files', '把最旧的脏页写入数据文件'],
  checkpoint: ['checkpoint', '检查点'],
  checkpointHint: ['Moves the point from which recovery would start', '推进崩溃恢复的起点'],
  purge: ['purge', 'purge'],
  purgeHint: ['Removes old versions that no read view needs', '清理不再被任何 ReadView 需要的旧版本'],
  merge: ['merge', '合并'],
  mergeHint: ['Applies buffered changes to their pages', '把缓冲的修改应用到对应的页'],
  pause: ['Pause {job}', '暂停{job}'],
  resume: ['Resume {job}', '恢复{job}'],
  step: ['Run {job} once', '执行一次{job}'],
});
