import { testKernels } from '../support/adapters.js';
import { SWIFTSHADER } from './swiftshader.js';

const env = { VK_ICD_FILENAMES: SWIFTSHADER, KHOVANSKII_ADAPTER: 'swiftshader' };

testKernels(/swiftshader/i, env);
