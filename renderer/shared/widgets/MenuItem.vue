<script setup lang="ts">
import { DropdownMenuItem } from 'reka-ui';
import type { Component } from 'vue';

defineProps<{ icon?: Component; hint?: string; disabled?: boolean }>();
const emit = defineEmits<{ select: [] }>();
</script>

<template>
  <DropdownMenuItem class="menu-item" :disabled="disabled" @select="emit('select')">
    <component :is="icon" v-if="icon" aria-hidden="true" />
    <span v-else class="lucide" />
    <span class="grow ellipsis"><slot /></span>
    <span v-if="hint" class="faint ellipsis">{{ hint }}</span>
  </DropdownMenuItem>
</template>
