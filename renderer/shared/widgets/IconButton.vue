<script setup lang="ts">
import type { Component } from 'vue';

/** `label` is its name for screen readers, and its tooltip unless a `title` is given. */
defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <button class="quiet icon" :aria-label="label" :title="label"><component :is="icon" /></button>
</template>
