// What `npm pack` in client/ runs. It needs the project's tools, but no build of the service.
import { bundleClientPackage } from "./bundle.mjs";
import { install } from "./run.mjs";

install();
await bundleClientPackage();
