export default { poweredByHeader: false, compress: false, agentRules: false, turbopack: { root: import.meta.dirname } };
