<script setup lang="ts" generic="T extends string | number">
import { useId } from 'vue';

defineProps<{ label: string; options: readonly { value: T; label: string }[] }>();
const model = defineModel<T>({ required: true });
const group = useId();
</script>

<template>
  <div class="segmented" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value">
      <input v-model="model" type="radio" :name="group" :value="option.value" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segmented {
  display: inline-flex;
  flex: none;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--surface-sunken);
}
label {
  position: relative;
  padding: 1px 9px;
  border-radius: 3px;
  color: var(--text-muted);
  white-space: nowrap;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  opacity: 0;
  cursor: pointer;
}
label:has(:checked) {
  background: var(--surface-raised);
  color: var(--text);
  box-shadow: 0 0 0 1px var(--border);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
}
</style>
