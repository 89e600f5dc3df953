import type { Localized } from '../../../../engine/scenario/scenario';
import { defineMessages, language } from '../../../shared/messages';

/** A scenario's own text, in the user's language if it has that. */
export const localized = (text: Localized): string => text[language.value] ?? text.en ?? Object.values(text)[0] ?? '';

export const t = defineMessages({
  title: ['Lessons', '课程'],
  lessonsHint: [
    'Each lesson runs real SQL in a scratch directory, and opens the view that shows what happened. Between steps, try anything you like. Your own directory is shut down meanwhile, and comes back when you leave.',
    '每节课都在临时目录中执行真实的 SQL，并打开相应的视图展示发生了什么。两步之间可以随意尝试。期间你自己的目录会被关闭，退出课程后重新打开。',
  ],
  openTransaction: [
    'This shuts your directory down, and {name} has an open transaction: commit it or roll it back first',
    '这会关闭你的目录，而 {name} 还有未结束的事务：请先提交或回滚',
  ],
  scenarios: ['Your own scenarios', '你自己的场景'],
  scenariosHint: [
    'Record what you do in the consoles, with the tables that it uses, as a .sql file. A colleague can replay it here step by step, or with innoscope play.',
    '把你在控制台中的操作连同用到的表录制成一个 .sql 文件。同事可以在这里逐步回放，也可以用 innoscope play 回放。',
  ],
  record: ['Record the consoles', '录制控制台'],
  replay: ['Replay a file…', '回放文件…'],
  recording: ['Recording: {n} step | Recording: {n} steps', '录制中：{n} 步'],
  recorded: ['Recorded: {n} step | Recorded: {n} steps', '已录制：{n} 步'],
  save: ['Stop and save…', '停止并保存…'],
  discard: ['Discard the recording', '丢弃录制内容'],
  player: ['Lesson or scenario', '课程或场景'],
  playerHeight: ["The lesson's height", '课程面板高度'],
  progress: ['{at} of {count}', '第 {at} / {count} 步'],
  back: ['Read the step before', '回看上一步'],
  next: ['Next', '下一步'],
  nextLesson: ['Next lesson', '下一课'],
  toEnd: ['Play to the end', '播放到结尾'],
  again: ['Start again', '重新开始'],
  leave: ['Leave', '退出'],
  working: ['Running…', '执行中…'],
  waits: ['waits for a lock', '正在等待锁'],
  goesOn: ['goes on:', '继续执行：'],
  done: ['done', '完成'],
  affected: ['{n} row affected | {n} rows affected', '影响 {n} 行'],
  noRows: ['no rows', '没有行'],
  differs: ['This differs from what was recorded:', '与录制时的结果不同，当时是：'],
  repeated: ['{n} times', '重复 {n} 次'],
  kill: ['Kill the engine', '强制终止引擎'],
  'power-cut': ['Cut the power', '切断电源'],
  at: ['{crash} when it reaches {point}', '在到达 {point} 时{crash}'],
  shutdown: ['Shut the engine down', '关闭引擎'],
  restart: ['Restart the engine', '重启引擎'],
  pause: ['Pause the {job} job', '暂停 {job} 任务'],
  resume: ['Resume the {job} job', '恢复 {job} 任务'],
  step: ['Run one round of the {job} job', '执行一轮 {job} 任务'],
  cancel: ["Cancel {connection}'s statement", '取消 {connection} 的语句'],
  disconnect: ['Disconnect {connection}', '断开 {connection}'],
  await: ["Wait until {connection}'s statement ends", '等待 {connection} 的语句结束'],
  sleep: ['Wait {milliseconds} ms', '等待 {milliseconds} 毫秒'],
  open: ['Show in {view}', '在“{view}”中查看'],
  openLater: ['Open a view', '打开视图'],
});
