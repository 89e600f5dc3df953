<script setup lang="ts">
import { ref, watch } from 'vue';
import type { DumpChoice } from '../../../main/host/api/dump';
import { chooseLocalFiles } from '../../shared/files';
import { copyText } from '../../shared/notices';
import { t } from './messages';

/** Shows the definition in use, if there is one, and takes another. */
const props = defineProps<{ inUse?: string }>();
const given = defineModel<DumpChoice['ddl']>({ required: true });

const text = ref('');
watch(
  () => (typeof given.value === 'string' ? given.value : props.inUse),
  (shown) => (text.value = shown ?? ''),
  { immediate: true },
);

async function chooseFile(): Promise<void> {
  const [file] = await chooseLocalFiles(['sql', 'frm', 'json', 'txt']);
  if (file) given.value = new Uint8Array(await file.arrayBuffer());
}
</script>

<template>
  <form class="definition" @submit.prevent="given = text">
    <textarea
      v-model="text"
      class="mono"
      rows="9"
      spellcheck="false"
      :aria-label="t('ddlLabel')"
      :placeholder="t('ddlHint')"
      @keydown.ctrl.enter="given = text"
      @keydown.meta.enter="given = text"
    />
    <div class="row">
      <button class="primary" :disabled="text.trim() === '' || text === (given ?? inUse)">{{ t('apply') }}</button>
      <button type="button" @click="chooseFile">{{ t('chooseFile') }}</button>
      <button v-if="given" type="button" @click="given = null">{{ t('reset') }}</button>
      <span class="grow" />
      <button v-if="text" type="button" class="quiet" @click="copyText(text)">{{ t('copy') }}</button>
    </div>
  </form>
</template>

<style scoped>
.definition {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 6px;
  padding: 8px 10px;
  border-bottom: 1px solid var(--border);
}

textarea {
  height: auto;
  padding: 6px 8px;
  resize: vertical;
  white-space: pre;
}
</style>
