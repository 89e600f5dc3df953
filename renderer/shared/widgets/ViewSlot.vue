<script setup lang="ts" generic="Name extends keyof SlotProps">
import type { SlotProps } from '../view';
import { slotComponents } from '../view-registry';

/** Shows what the views' folders have added to one place in the shell. */
defineProps<{ name: Name; given?: SlotProps[Name] }>();
</script>

<template>
  <component :is="component" v-for="(component, at) in slotComponents(name)" :key="at" v-bind="given" />
</template>
