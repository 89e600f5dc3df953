<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import type { CopyProgress } from '../../main/host/copy-directory';
import { formatBytes } from '../shared/format';
import { workspace } from '../shared/host-store';
import { t as shared } from '../shared/shared-messages';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import ProgressBar from '../shared/widgets/ProgressBar.vue';
import { t } from './messages';

defineProps<{ path: string }>();
const asking = ref(false);
const progress = shallowRef<CopyProgress | null>(null);
let copying = new AbortController();

async function workOnCopy(): Promise<void> {
  asking.value = false;
  copying = new AbortController();
  progress.value = { copied: 0, total: 0 };
  try {
    await workspace.workOnCopy(null, { signal: copying.signal, onProgress: (next) => (progress.value = next) });
  } catch (error) {
    if (!copying.signal.aborted) throw error;
  } finally {
    progress.value = null;
  }
}
</script>

<template>
  <div class="banner info">
    <span>{{ t('foreignBanner') }}</span>
    <button class="primary" @click="workOnCopy">{{ t('workOnCopy') }}</button>
    <button @click="asking = true">{{ t('adopt') }}</button>
    <ModalDialog v-if="progress" :title="t('workOnCopy')" @close="copying.abort()">
      <ProgressBar
        :value="progress.copied / (progress.total || 1)"
        :label="t('copying', { copied: formatBytes(progress.copied), total: formatBytes(progress.total) })"
      />
      <template #actions
        ><button @click="copying.abort()">{{ shared('cancel') }}</button></template
      >
    </ModalDialog>
    <ModalDialog v-if="asking" :title="t('adoptTitle')" @close="asking = false">
      <p class="callout warning">{{ t('adoptWarning', { path }) }}</p>
      <template #actions>
        <button @click="asking = false">{{ shared('cancel') }}</button>
        <button class="danger" @click="workspace.adopt()">{{ t('adoptConfirm') }}</button>
      </template>
    </ModalDialog>
  </div>
</template>
