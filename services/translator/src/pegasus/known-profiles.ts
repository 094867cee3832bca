// Properties are profiles too: `pegasus.mode` is the key `mode` in the namespace `pegasus`.

/** In each, `*` stands for any text. */
const HONOURED = `
  pegasus.cores pegasus.memory pegasus.gpus pegasus.maxwalltime pegasus.checkpoint.time pegasus.runtime
  pegasus.job.runtime pegasus.exitcode.successmsg pegasus.exitcode.failuremsg pegasus.container.arguments
  pegasus.pegasus_lite_env_source pegasus.pegasus_credentials pegasus.ssh_private_key pegasus.label
  pegasus.clusterer.label.key pegasus.enable_for_data_reuse pegasus.data.reuse.scope pegasus.integrity.checking
  pegasus.transfer.links pegasus.file.cleanup.strategy pegasus.register pegasus.register.deep pegasus.dir.storage.*
  pegasus.mode pegasus.catalog.site.*
  condor.request_cpus condor.request_memory condor.request_gpus condor.priority dagman.priority
  dagman.retry dagman.category dagman.maxjobs dagman.*.maxjobs dagman.pre dagman.pre.arguments dagman.post
  dagman.post.path* dagman.post.arguments
  selector.execution.site selector.execution_site selector.executionpool selector.pfn
  hints.execution.site hints.execution_site hints.executionpool hints.pfn`;

/** They steer Pegasus's own machinery, and no job's result depends on them. */
const WITHOUT_MEANING = `
  pegasus.style pegasus.data.configuration pegasus.auxillary.local pegasus.change.dir pegasus.create.dir pegasus.group
  pegasus.tag pegasus.queue pegasus.project pegasus.diskspace pegasus.relative.submit.dir pegasus.gridstart
  pegasus.gridstart.path pegasus.gridstart.label pegasus.gridstart.kickstart.* pegasus.clusters.* pegasus.cluster.num
  pegasus.clusterer.* pegasus.job.aggregator* pegasus.collapse* pegasus.bundle* pegasus.pmc_* pegasus.stagein.*
  pegasus.stageout.* pegasus.transfer.* pegasus.file.cleanup.* pegasus.dir.exec pegasus.dir.create.*
  pegasus.dir.useTimestamp pegasus.dir.submit.* pegasus.dir.staging.* pegasus.home* pegasus.schema.*
  pegasus.monitord.* pegasus.dashboard.* pegasus.metrics.* pegasus.log.* pegasus.condor.logs.*
  dagman.maxidle dagman.maxpre dagman.maxpost selector.grid.jobtype hints.grid.jobtype`;

const KNOWN = new RegExp(
  `^(${`${HONOURED} ${WITHOUT_MEANING}`.trim().replaceAll(".", "\\.").replaceAll("*", ".*").split(/\s+/).join("|")})$`,
  "i",
);
/** Variables with which Pegasus's job wrapper runs further commands. */
const FOR_KICKSTART = /^(KICKSTART|GRIDSTART)_(SETUP|PREJOB|POSTJOB|CLEANUP|WRAPPER|PREPEND_PATH)$/;

/** Whether a profile could change a result, and is not honoured. */
export function isIgnored(namespace: string, key: string): boolean {
  return namespace === "env" ? FOR_KICKSTART.test(key) : !KNOWN.test(`${namespace}.${key}`);
}
