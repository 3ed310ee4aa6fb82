/** No export of the package: every file of the build for Node imports this, so that what always loads is one file and not 20. */
import '../node/manager/shim.js';
