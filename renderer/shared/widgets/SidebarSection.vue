<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';

const { open = true } = defineProps<{ title: string; open?: boolean }>();
</script>

<template>
  <details :open="open">
    <summary class="caption"><ChevronRight class="chevron" aria-hidden="true" />{{ title }}</summary>
    <slot />
  </details>
</template>

<style scoped>
details {
  padding-bottom: 4px;
  border-bottom: 1px solid var(--border);
}
summary {
  display: flex;
  align-items: center;
  gap: 3px;
  padding: 7px 6px 3px;
  cursor: pointer;
}
[open] > summary > .chevron {
  rotate: 90deg;
}
</style>
