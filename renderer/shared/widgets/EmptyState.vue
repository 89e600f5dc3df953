<script setup lang="ts">
import type { Component } from 'vue';

/** Says why nothing is here and what to do about it; the slot holds buttons. */
defineProps<{ title: string; hint?: string; icon?: Component }>();
</script>

<template>
  <div class="empty-state">
    <component :is="icon" v-if="icon" class="picture" aria-hidden="true" />
    <h3>{{ title }}</h3>
    <p v-if="hint" class="muted">{{ hint }}</p>
    <div v-if="$slots.default" class="row actions"><slot /></div>
  </div>
</template>

<style scoped>
.empty-state {
  flex: 1;
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 20px;
  text-align: center;
}
.picture {
  width: 28px;
  height: 28px;
  stroke-width: 1.4;
  color: var(--text-faint);
}
p {
  max-width: 46em;
  overflow-wrap: anywhere;
}
.actions {
  margin-top: 6px;
  flex-wrap: wrap;
  justify-content: center;
}
</style>
