<script setup lang="ts">
import type { Address } from '../address';
import { useNavigation } from '../navigation';

defineProps<{ to: Address }>();
const navigation = useNavigation();
</script>

<template>
  <a class="link" href="#" @click.prevent.stop="navigation.go(to)" @keydown.enter.stop><slot /></a>
</template>
