<script setup lang="ts">
import { confetti } from './confetti';
import { isEnabled } from './flags';

defineProps<{ title: string }>();

const party: string = isEnabled('confetti') ? confetti() : 'No party';
const build = __DEV__ ? 'development build' : 'production build';
const testers = [1, 2, 3, 4, 5, 6, 7, 8].filter((id) => isEnabled('beta', id)).join();
</script>

<template>
  <p>{{ title }}; {{ party }}; {{ build }}; testers {{ testers }}</p>
</template>
