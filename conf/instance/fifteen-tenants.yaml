name: fifteen-tenants
