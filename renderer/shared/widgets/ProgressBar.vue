<script setup lang="ts">
/** `value` runs from 0 to 1; without it the bar shows only that work goes on. */
defineProps<{ value?: number; label: string }>();
</script>

<template>
  <label class="progress">
    <progress v-if="value === undefined" />
    <progress v-else :value="value" />
    <span class="muted">{{ label }}</span>
  </label>
</template>

<style scoped>
.progress {
  display: flex;
  flex-direction: column;
  gap: 2px;
}
progress {
  width: 100%;
}
</style>
