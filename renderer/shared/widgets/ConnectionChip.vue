<script setup lang="ts">
import { connectionColour } from '../connections';

defineProps<{ name: string }>();
</script>

<template>
  <span class="chip" :style="{ background: connectionColour(name) }">{{ name }}</span>
</template>

<style scoped>
.chip {
  display: inline-block;
  flex: none;
  min-width: 18px;
  padding: 0 4px;
  border-radius: 4px;
  color: var(--text-on-accent);
  font: 600 11.5px/18px var(--font);
  text-align: center;
}
</style>
