<script setup lang="ts">
import { useFiles } from './client';
import { t } from './messages';

const model = defineModel<number>({ required: true });
const files = useFiles();
</script>

<template>
  <select v-model="model" :aria-label="t('tablespace')">
    <option v-for="{ id, name } in files.spaces" :key="id" :value="id">{{ name }}</option>
  </select>
</template>

<style scoped>
select {
  max-width: 220px;
}
</style>
