/**
 * Registers two epochs on their stable ground, from any start and at any scale. {@link
 * org.adaptiveot.survey.registration.RegistrationSearch} is the way in: blocks are matched where
 * their points are, and the transform is chosen, fitted and verified from their answers.
 */
@Internal
package org.adaptiveot.survey.registration;

import org.adaptiveot.core.Internal;
