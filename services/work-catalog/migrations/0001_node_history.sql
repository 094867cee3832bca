CREATE TABLE "node_history" (
	"key" text PRIMARY KEY NOT NULL,
	"history" "bytea" NOT NULL,
	"seen_at" double precision NOT NULL
);
--> statement-breakpoint
CREATE INDEX "node_history_seen_at" ON "node_history" USING btree ("seen_at");