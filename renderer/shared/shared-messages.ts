import { defineMessages } from './messages';

export const t = defineMessages({
  close: ['Close', '关闭'],
  cancel: ['Cancel', '取消'],
  copied: ['Copied', '已复制'],
  loading: ['Loading…', '正在加载…'],
  cannotShow: ['This cannot be shown', '无法显示'],
});
