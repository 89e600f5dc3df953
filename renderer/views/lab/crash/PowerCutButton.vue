<script setup lang="ts">
import { ZapOff } from '@lucide/vue';
import { shallowRef } from 'vue';
import type { CopyProgress } from '../../../../main/host/copy-directory';
import { formatBytes } from '../../../shared/format';
import { useHost } from '../../../shared/host-store';
import { notify } from '../../../shared/notices';
import ModalDialog from '../../../shared/widgets/ModalDialog.vue';
import ProgressBar from '../../../shared/widgets/ProgressBar.vue';
import { t } from './messages';
import { crashApi, useCrashLab } from './store';

const host = useHost();
const lab = useCrashLab();
const progress = shallowRef<CopyProgress | null>(null);
let preparing = new AbortController();

async function cut(): Promise<void> {
  if (host.status.canCutPower) await lab.crash({ kind: 'power-cut', at: null, fate: 'lose' });
  else lab.asking = true;
}

async function prepare(method: 'openScratchCopy' | 'allowPowerCutsHere'): Promise<void> {
  preparing = new AbortController();
  progress.value = { copied: 0, total: 0 };
  try {
    await crashApi[method](null, {
      signal: preparing.signal,
      onProgress: (next: CopyProgress) => (progress.value = next),
    });
    if (host.running) notify(t('ready'));
  } finally {
    progress.value = null;
    lab.asking = false;
  }
}

function cancel(): void {
  preparing.abort();
  lab.asking = false;
}
</script>

<template>
  <button class="danger" :disabled="!host.running" :title="t('powerCutHint')" @click="cut">
    <ZapOff />{{ t('power-cutAction') }}
  </button>
  <ModalDialog v-if="lab.asking" :title="t('askTitle')" @close="cancel">
    <p>{{ t('askText') }}</p>
    <ProgressBar
      v-if="progress"
      :value="progress.total ? progress.copied / progress.total : undefined"
      :label="progress.total ? formatBytes(progress.copied) : ''"
    />
    <template #actions>
      <button class="primary" :disabled="progress !== null" @click="prepare('openScratchCopy')">
        {{ t('useCopy') }}
      </button>
      <button class="danger" :disabled="progress !== null" @click="prepare('allowPowerCutsHere')">
        {{ t('useThis', { name: host.status.target?.name }) }}
      </button>
    </template>
  </ModalDialog>
</template>
