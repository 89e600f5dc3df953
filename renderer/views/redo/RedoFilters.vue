<script setup lang="ts">
import { ArrowDownToLine, FunnelX } from '@lucide/vue';
import { ref, watchEffect } from 'vue';
import type { Places } from '../../shared/address';
import { useFiles } from '../../shared/inspect/client';
import IconButton from '../../shared/widgets/IconButton.vue';
import { t } from './messages';

const props = defineProps<{ place: Places['redo']; types: string[]; currentLsn: number }>();
const emit = defineEmits<{ change: [place: Places['redo']] }>();
const files = useFiles();
const typedPage = ref('');
const typedLsn = ref('');
watchEffect(
  () => (typedPage.value = [props.place.space, props.place.page].filter((part) => part !== undefined).join(':')),
);

const chosen = (event: Event): string | undefined => (event.target as HTMLSelectElement).value || undefined;

function filterByPage(event: Event): void {
  if (!(event.target as HTMLInputElement).reportValidity()) return;
  const [space, page] = typedPage.value.match(/\d+/g)?.map(Number) ?? [];
  emit('change', { space, page });
}

function goToLsn(event: Event): void {
  if (typedLsn.value && (event.target as HTMLInputElement).reportValidity())
    emit('change', { lsn: Number(typedLsn.value.replace(/\D/g, '')) });
}
</script>

<template>
  <div class="toolbar filters">
    <select :value="place.table ?? ''" :aria-label="t('table')" @change="emit('change', { table: chosen($event) })">
      <option value="">{{ t('anyTable') }}</option>
      <option v-for="{ id, table } in files.tables" :key="id">{{ table }}</option>
    </select>
    <select :value="place.type ?? ''" :aria-label="t('type')" @change="emit('change', { type: chosen($event) })">
      <option value="">{{ t('anyType') }}</option>
      <option v-for="type in types" :key="type">{{ type }}</option>
    </select>
    <input
      v-model.trim="typedPage"
      class="mono"
      pattern="\d{1,10}(:\d{1,10})?"
      :placeholder="t('pageFilter')"
      :aria-label="t('pageFilterLabel')"
      :title="t('pageFilterLabel')"
      @change="filterByPage"
    />
    <IconButton
      v-if="place.table || place.type || place.space !== undefined"
      :icon="FunnelX"
      :label="t('clear')"
      @click="emit('change', { table: undefined, type: undefined, space: undefined, page: undefined })"
    />
    <span class="grow" />
    <input
      v-model.trim="typedLsn"
      class="mono"
      pattern="[\d, ]{1,19}"
      :placeholder="t('goTo')"
      :aria-label="t('goTo')"
      @keydown.enter="goToLsn"
    />
    <button
      :aria-pressed="place.lsn === undefined"
      @click="emit('change', { lsn: place.lsn === undefined ? currentLsn : undefined })"
    >
      <ArrowDownToLine aria-hidden="true" />{{ t('follow') }}
    </button>
  </div>
</template>

<style scoped>
.filters {
  border-top: 1px solid var(--border);
}
select {
  max-width: 140px;
}
input {
  width: 104px;
}
</style>
