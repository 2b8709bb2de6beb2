// Loaded in a worker, this script answers the messages of `elk-api`.
import 'elkjs/lib/elk-worker.min.js';
