<script setup lang="ts">
/** Describes the selection in the window's right-hand panel, which is open while any of these is mounted. */
defineProps<{ title: string }>();
</script>

<template>
  <Teleport to="#details" defer>
    <section class="details-panel" :aria-label="title">
      <h2>{{ title }}</h2>
      <slot />
    </section>
  </Teleport>
</template>

<style scoped>
.details-panel {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 10px 12px;
  border-bottom: 1px solid var(--border);
  overflow-wrap: anywhere;
}
</style>
