<script setup lang="ts">
import { Copy } from '@lucide/vue';
import { computed } from 'vue';
import { workspace } from '../shared/host-store';
import { copyText } from '../shared/notices';
import { useLive } from '../shared/use-live';
import FieldList from '../shared/widgets/FieldList.vue';
import LiveContent from '../shared/widgets/LiveContent.vue';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import { t } from './messages';

const emit = defineEmits<{ close: [] }>();
const access = useLive(() => undefined, workspace.clientAccess, { follow: () => null });
const settings = computed(() => Object.entries({ host: '127.0.0.1', user: 'root', ...access.data.value }));
const command = computed(() => {
  const options = settings.value.map(([name, value]) => `--${name}=${shellWord(String(value))}`);
  return `mysql ${options.join(' ')}`;
});

function shellWord(text: string): string {
  return /^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
</script>

<template>
  <ModalDialog :title="t('clientTitle')" :width="660" @close="emit('close')">
    <p class="muted">{{ t('clientHint') }}</p>
    <LiveContent :of="access">
      <FieldList :fields="settings.map(([label, value]) => ({ label, value }))" />
      <div class="card row">
        <code class="grow">{{ command }}</code>
        <button @click="copyText(command)"><Copy />{{ t('copy') }}</button>
      </div>
    </LiveContent>
  </ModalDialog>
</template>
