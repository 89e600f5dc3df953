import { onScopeDispose, shallowRef, type ShallowRef } from 'vue';
import type { RowFormatName } from '../../../engine/reader/row-writers';
import type { DumpChoice, DumpOutcome, DumpProgress } from '../../../main/host/api/dump';
import { counted } from '../../shared/counted';
import { saveFile } from '../../shared/files';
import { notify, notifyError } from '../../shared/notices';
import { api } from './client';
import { t } from './messages';

export interface Saving {
  /** Null while nothing is being saved. */
  progress: ShallowRef<DumpProgress | null>;
  /** Of the last save, which unlike a count also reads overflow pages. */
  outcome: ShallowRef<DumpOutcome | null>;
  save(choice: DumpChoice, name: string, format: RowFormatName): Promise<void>;
  cancel(): void;
}

export function useSaving(): Saving {
  const progress = shallowRef<DumpProgress | null>(null);
  const outcome = shallowRef<DumpOutcome | null>(null);
  let request = new AbortController();

  async function save(choice: DumpChoice, name: string, format: RowFormatName): Promise<void> {
    const { signal } = (request = new AbortController());
    try {
      outcome.value = await saveFile(`${name}${choice.deleted ? '-deleted' : ''}.${format}`, (grant) => {
        progress.value = { share: 0, rows: 0 };
        return api.save({ ...choice, format, grant }, { signal, onProgress: (value) => (progress.value &&= value) });
      });
      if (!outcome.value) return;
      const rows = counted(outcome.value.rows, 'row');
      if (outcome.value.problemCount > 0) notify(t('savedPartly', { rows }), 'danger');
      else notify(t('saved', { rows }));
    } catch (error) {
      if (!signal.aborted) notifyError(error);
    } finally {
      progress.value = null;
    }
  }

  const cancel = (): void => request.abort();
  onScopeDispose(cancel);
  return { progress, outcome, save, cancel };
}
