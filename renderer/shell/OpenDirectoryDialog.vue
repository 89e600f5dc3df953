<script setup lang="ts">
import { Database } from '@lucide/vue';
import { workspace } from '../shared/host-store';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import { t } from './messages';

defineProps<{ paths: { path: string; name: string }[] }>();
const emit = defineEmits<{ close: [] }>();

async function open(path: string): Promise<void> {
  emit('close');
  await workspace.openKnown({ path });
}
</script>

<template>
  <ModalDialog :title="t('openTitle')" :width="600" @close="emit('close')">
    <div>
      <button v-for="{ path, name } in paths" :key="path" class="list-item" @click="open(path)">
        <Database /><strong>{{ name }}</strong
        ><span class="faint ellipsis">{{ path }}</span>
      </button>
    </div>
    <p class="muted">{{ t('browserPaths') }}</p>
    <pre class="card">innoscope /path/to/directory</pre>
  </ModalDialog>
</template>
