<script setup lang="ts">
import type { PageKind } from '../../../engine/inspect/page-kind';
import { kindName, kindNote, PAGE_KINDS } from '../page-kinds';

/** The slot replaces the kind's name. */
defineProps<{ kind: PageKind }>();
</script>

<template>
  <span class="kind" :title="kindNote(kind)">
    <span class="glyph" aria-hidden="true" :style="{ background: PAGE_KINDS[kind].colour }">
      {{ PAGE_KINDS[kind].glyph }}
    </span>
    <slot>{{ kindName(kind) }}</slot>
  </span>
</template>

<style scoped>
.kind {
  white-space: nowrap;
}
.glyph {
  display: inline-block;
  width: 14px;
  margin-right: 5px;
  border-radius: 3px;
  color: var(--text-on-accent);
  font: 600 10px/14px var(--font-mono);
  text-align: center;
  vertical-align: 1px;
}
</style>
