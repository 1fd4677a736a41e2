// Imported first by the command, so that it holds for every other file.
import { useCodeCache } from './code-cache';

useCodeCache();
