// Runs before each test file, also where the files share their modules.
import { afterAll } from 'vitest';
import { removeFolders } from './folders.mjs';

afterAll(removeFolders);
