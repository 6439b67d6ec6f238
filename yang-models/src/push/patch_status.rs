//! The reply to a YANG Patch (RFC 8072 section 2.3).

use yang_runtime::Error;

use crate::ietf_yang_patch::yang_patch_status::GlobalStatus;
use crate::ietf_yang_patch::yang_patch_status::edit_status::Edit;
use crate::ietf_yang_patch::yang_patch_status::edit_status::edit::EditStatusChoice;
use crate::ietf_yang_patch::yang_patch_status::global_status::global_errors::{Errors, errors};
use crate::ietf_yang_patch::{YangPatch, YangPatchStatus};
use crate::netconf::RpcError;

impl YangPatch {
    /// The reply to this patch, given how converting it, applying it and validating went.
    /// An error is reported for its edit if it has one, and else for the whole patch.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let patch = YangPatch::from_json(
    ///     r#"{"ietf-yang-patch:yang-patch": {"patch-id": "p1", "edit": [{"edit-id": "drop-eth9",
    ///         "operation": "delete", "target": "/ietf-interfaces:interfaces/interface=eth9"}]}}"#,
    /// )?;
    /// let changes = patch.to_changes::<Datastore>(&ReadOptions::strict())?.value;
    /// let status = patch.status(&changes.apply(&mut Datastore::default()));
    /// assert!(status.edit_status.edit.contains_key("drop-eth9"));
    /// assert!(status.to_json()?.contains(r#""error-tag":"data-missing""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn status(&self, outcome: &Result<(), Error>) -> YangPatchStatus {
        let mut status = YangPatchStatus::new(self.patch_id.clone());
        let Err(error) = outcome else {
            status.global_status = Some(GlobalStatus::Ok);
            return status;
        };
        let errors = Errors {
            error: error.faults().map(report).collect(),
            ..Errors::default()
        };
        match error
            .failed_change()
            .and_then(|index| self.edit.as_slice().get(index))
        {
            Some(edit) => {
                status.edit_status.edit.insert(Edit {
                    edit_status_choice: Some(EditStatusChoice::Errors(errors)),
                    ..Edit::new(edit.edit_id.clone())
                });
            }
            None => status.global_status = Some(GlobalStatus::GlobalErrors(errors)),
        }
        status
    }
}

fn report(fault: &Error) -> errors::Error {
    let error = crate::ietf_restconf::errors::Error::from(RpcError::from(fault));
    errors::Error {
        error_app_tag: error.error_app_tag,
        error_path: error.error_path,
        error_message: error.error_message,
        error_info: error.error_info,
        ..errors::Error::new(error.error_type, error.error_tag)
    }
}
