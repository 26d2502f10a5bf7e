/** `sixfold/worker`: the core and every feature in one file, for apps that copy or host it. */
import { serve } from './serve.js';

serve();
