CREATE TABLE "result_indexes" (
	"session" text PRIMARY KEY NOT NULL,
	"version" integer NOT NULL,
	"entries" "bytea" NOT NULL
);
--> statement-breakpoint
ALTER TABLE "result_indexes" ADD CONSTRAINT "result_indexes_session_sessions_id_fk" FOREIGN KEY ("session") REFERENCES "public"."sessions"("id") ON DELETE cascade ON UPDATE no action;