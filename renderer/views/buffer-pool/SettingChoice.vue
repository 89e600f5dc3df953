<script setup lang="ts">
import { computed } from 'vue';
import { formatBytes } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import { api } from './client';

type Name = keyof Awaited<ReturnType<typeof api.settings>>;

/** A server variable, changed as SET GLOBAL would. */
const props = defineProps<{ name: Name; choices: readonly (string | number)[]; bytes?: boolean }>();
const settings = useLive(() => undefined, api.settings);
const value = computed(() => settings.data.value?.[props.name]);
const options = computed(() => new Set([...props.choices.map(String), ...(value.value ? [value.value] : [])]));

async function change(event: Event): Promise<void> {
  await api.set({ name: props.name, value: (event.target as HTMLSelectElement).value });
  settings.refresh();
}
</script>

<template>
  <label class="row">
    <code class="muted">{{ name }}</code>
    <select :value="value" @change="change">
      <option v-for="option in options" :key="option" :value="option">
        {{ bytes ? formatBytes(Number(option)) : option }}
      </option>
    </select>
  </label>
</template>

<style scoped>
label {
  gap: 6px;
}
</style>
