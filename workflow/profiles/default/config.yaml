# The workflow takes a lock of its own, which a killed run cannot leave behind.
nolock: true
rerun-incomplete: true
show-failed-logs: true
# The workflow's own records decide what is stale, so the other triggers would only cost time.
rerun-triggers: [mtime]
# The jobs are short and alike, so solving for the best schedule would only cost time.
scheduler: greedy
# All but source-cache, which would need a home folder that can be written.
shared-fs-usage: [persistence, input-output, software-deployment, sources, storage-local-copies]
