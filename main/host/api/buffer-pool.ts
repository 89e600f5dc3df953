import { z } from 'zod';
import { assignSetting, settingNamed, settingText } from '../../../engine/common/settings';
import { adaptiveHashReport } from '../../../engine/inspect/adaptive-hash';
import { flushListReport, lruPageAt, lruReport } from '../../../engine/inspect/buffer-pool';
import { changeBufferReport } from '../../../engine/inspect/change-buffer';
import { defineArea, nothing, procedure } from '../area';
import { poolHistory } from '../worker/workspace';
import { sourceOf } from './inspect/source';

const SETTING_NAMES = [
  'innodb_buffer_pool_size',
  'innodb_old_blocks_pct',
  'innodb_old_blocks_time',
  'innodb_change_buffering',
  'innodb_adaptive_hash_index',
] as const;

type SettingTexts = Record<(typeof SETTING_NAMES)[number], string>;

export default defineArea('bufferPool', {
  lru: procedure(nothing, (context) => lruReport(context.engine().storage.pages, sourceOf(context))),

  frame: procedure(z.object({ position: z.int().min(0) }), (context, { position }) =>
    lruPageAt(context.engine().storage.pages, sourceOf(context), position),
  ),

  flushList: procedure(nothing, (context) => flushListReport(context.engine().storage.pages, sourceOf(context))),

  history: procedure(nothing, (context) => context.local(poolHistory).samples),

  changeBuffer: procedure(nothing, (context) => {
    const { trees, pages } = context.engine().storage;
    return changeBufferReport(trees.changeBuffer, pages.pool, sourceOf(context));
  }),

  adaptiveHash: procedure(nothing, (context) =>
    adaptiveHashReport(context.engine().storage.trees.hash, sourceOf(context)),
  ),

  settings: procedure(nothing, (context) => {
    const { settings } = context.engine();
    return Object.fromEntries(
      SETTING_NAMES.map((name) => [name, settingText(settings[settingNamed(name)!])]),
    ) as SettingTexts;
  }),

  set: procedure(z.object({ name: z.enum(SETTING_NAMES), value: z.string().max(40) }), (context, { name, value }) => {
    assignSetting(context.engine().settings, settingNamed(name)!, value);
    context.changed();
  }),
});
