name: by_tenant
